# Speaks a sentence in each engine with an Arm Python, under QEMU.
debian_packages qemu-user libc6-arm64-cross libstdc++6-arm64-cross libgcc-s1-arm64-cross
conda_python linux-aarch64 "$PWD/python"

# QEMU looks under `root` first for any file. ONNX Runtime crashes on another processor's cpuinfo.
mkdir -p root/proc
ln -sfn /usr/aarch64-linux-gnu/lib root/lib
for core in $(seq 0 $(($(nproc --all) - 1))); do
  printf '%s\t: %s\n' processor "$core" Features 'fp asimd atomics fphp asimdhp asimdrdm asimddp' \
    'CPU implementer' 0x41 'CPU architecture' 8 'CPU variant' 0x3 'CPU part' 0xd0c 'CPU revision' 1
  echo
done >root/proc/cpuinfo

copy_source source
packages=$PWD/python/lib/python3.11/site-packages
# The wheel is built here, for this machine, so its kernel is compiled again for Arm.
uv pip install --quiet --target "$packages" --no-deps --reinstall ./source
uv pip install --quiet --target "$packages" --python-platform aarch64-manylinux_2_28 \
  --python-version 3.11 --requirement source/pyproject.toml
python "$checkout/.ci/support/cross_compile.py" aarch64-linux-gnu "$packages"

export VIRGULE_VOICES_DIR=$voices VIRGULE_CACHE_DIR=$PWD/cache
arm_python() { qemu-aarch64 -cpu neoverse-n1 -L "$PWD/root" python/bin/python3.11 "$@"; }
arm_python -c 'from synth.inference.reference import trusted_kernel as k; assert k().name == "neon"'
speak_in_each_engine arm_python
