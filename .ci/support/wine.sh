# Builds the wheel with Windows' Python under Wine, installs it, uses it, and runs the short tests.
debian_packages wine wine64 pulseaudio pulseaudio-utils
export WINEPREFIX=$PWD/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;ucrtbase=n,b'
unset HF_HUB_ETAG_TIMEOUT # a very long one, as set for a slow mirror, overflows on Windows
trap 'wineserver --kill || true' EXIT

conda_python win-64 "$PWD/python"
rm -rf python/lib # micromamba leaves it beside Lib, and Wine cannot tell the two apart
if [ ! -f prefix/drive_c/windows/system32/bcryptprimitives.dll ]; then
  wine wineboot --init
  wine winecfg -v win10
  printf 'LIBRARY advapi32.dll\nEXPORTS\nSystemFunction036\n' >advapi32.def
  python -m ziglang dlltool -m i386:x86-64 -d advapi32.def -l advapi32.lib
  python -m ziglang cc -target x86_64-windows-gnu -O2 -shared -nostdlib -fno-stack-protector \
    "$checkout/.ci/support/bcryptprimitives.c" advapi32.lib -o bcryptprimitives.dll
  cp bcryptprimitives.dll prefix/drive_c/windows/system32
fi

# Many users' names are not in ASCII, and so nor is the path of what they install.
home="$PWD/prefix/drive_c/Zoë 张"
mkdir -p "$home"
# Python under Wine cannot start unless its standard streams are pipes or a terminal.
piped_wine() { true | wine "$@" 2>&1 | cat; }
[ -d "$home/venv" ] || piped_wine python/python.exe -m venv --without-pip 'C:\Zoë 张\venv'
windows_python() { piped_wine 'C:\Zoë 张\venv\Scripts\python.exe' "$@"; }
install() {
  uv pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version 3.11 \
    --target "$home/venv/Lib/site-packages" "$@"
}

copy_source "$home/source"
cd "$home/source"
install --requirement pyproject.toml --extra dev setuptools
windows_python -m build --wheel --no-isolation >build.log || { cat build.log && false; }
install --no-deps --reinstall dist/*.whl
# Zig fails under Wine 8, which cannot lock a file as Zig does, so the wheel lacks the kernel.
python "$checkout/.ci/support/cross_compile.py" x86_64-windows-gnu "$home/venv/Lib/site-packages"
# So that the tests can import only the wheel. The manual's links need the model cards.
find app phrasing synth -type f ! -name '*.md' -delete
rm -r build ./*.egg-info

export VIRGULE_VOICES_DIR=Z:$voices VIRGULE_CACHE_DIR='C:\Zoë 张\cache'
windows_python -c 'from synth.inference.reference import trusted_kernel; assert trusted_kernel()'
(cd ..; speak_in_each_engine windows_python)
python "$checkout/.ci/support/console.py" wine 'C:\Zoë 张\venv\Scripts\python.exe' -m virgule
# Asked for another process's CPU time, Wine 8 gives the asker's, so a slow worker looks hung.
windows_python -m pytest -m 'not long and not compiles' \
  --numprocesses auto --maxprocesses 4 --dist loadfile \
  --deselect tests/app/test_workers.py::test_slow_work_and_loading_outlast_the_timeout "$@"
