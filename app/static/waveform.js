// A waveform with its pitch curve and its boundaries.

const LOWEST_HZ = 60;
const HIGHEST_HZ = 400;
const PITCH_POINTS = 500;

// F0 at evenly spaced moments, by normalised autocorrelation; 0 where there is no voice.
export function pitchCurve(samples, rate) {
  const stride = Math.max(1, Math.round(rate / 7000));
  const size = Math.round((0.035 * rate) / stride);
  const [shortest, longest] = [HIGHEST_HZ, LOWEST_HZ].map((hz) => Math.round(rate / stride / hz));
  const frame = new Float32Array(size + longest + 1);
  const count = Math.min(PITCH_POINTS, Math.floor((100 * samples.length) / rate));
  return Array.from({ length: count }, (_, point) => {
    const start = Math.floor((point * samples.length) / count - (frame.length * stride) / 2);
    frame.fill(0);
    for (let i = 0; i < frame.length * stride; i++) frame[Math.floor(i / stride)] += (samples[start + i] ?? 0) / stride;
    const likeness = [];
    let [bestLag, best] = [0, 0.6];
    for (let lag = shortest - 1; lag <= longest + 1; lag++) {
      let [product, energy] = [0, 5e4 * size];
      for (let i = 0; i < size; i++) {
        product += frame[i] * frame[i + lag];
        energy += (frame[i] ** 2 + frame[i + lag] ** 2) / 2;
      }
      likeness[lag] = product / energy;
      const [before, peak] = [likeness[lag - 2], likeness[lag - 1]];
      // A longer period must be clearly better, or twice the true one would often win.
      if (peak > before && peak >= likeness[lag] && peak > best + (bestLag ? 0.08 : 0)) {
        best = peak;
        bestLag = lag - 1 + (before - likeness[lag]) / (2 * (before - 2 * peak + likeness[lag]));
      }
    }
    return bestLag && rate / stride / bestLag;
  });
}

export function draw(canvas, clip, playedMs) {
  const scale = devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  Object.assign(canvas, { width: width * scale, height: height * scale });
  if (!clip) return;
  const pen = canvas.getContext("2d");
  const colour = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);
  const xOf = (ms) => (ms / clip.durationMs) * width;
  pen.scale(scale, scale);

  pen.fillStyle = colour("wave");
  const step = clip.samples.length / width;
  for (let x = 0; x < width; x++) {
    let peak = 0;
    for (let i = x * step; i < (x + 1) * step; i += Math.ceil(step / 200)) peak = Math.max(peak, Math.abs(clip.samples[Math.floor(i)] ?? 0));
    const half = Math.max(0.5, (peak / 32768) * height * 0.3);
    pen.fillRect(x, height * 0.7 - half, 1, 2 * half);
  }

  const marks = { primary: ["accent", 0], secondary: ["second", 0.25], tertiary: ["soft", 0.85] };
  for (const { ms, level } of clip.boundaries) {
    const [name, top] = marks[level] ?? ["line", 0];
    pen.fillStyle = colour(name);
    pen.fillRect(xOf(ms) - 0.75, top * height, 1.5, height);
  }

  const voiced = clip.pitch.filter(Boolean).sort((a, b) => a - b);
  const [low, high] = [0.03, 0.97].map((share) => Math.log(voiced[Math.floor(share * voiced.length)] ?? 100));
  Object.assign(pen, { strokeStyle: colour("ink"), lineWidth: 1.4, lineJoin: "round" });
  pen.beginPath();
  clip.pitch.forEach((hz, point) => {
    if (!hz) return;
    const y = height * (0.42 - (0.32 * (Math.log(hz) - low)) / Math.max(high - low, 0.1));
    const continues = Math.abs(Math.log(hz / clip.pitch[point - 1])) < 0.2;
    pen[continues ? "lineTo" : "moveTo"]((point / clip.pitch.length) * width, y);
  });
  pen.stroke();

  if (playedMs) {
    Object.assign(pen, { fillStyle: colour("accent"), globalAlpha: 0.14 });
    pen.fillRect(0, 0, xOf(playedMs), height);
  }
}
