// A waveform with its pitch curve and its boundaries.

const LOWEST_HZ = 60;
const HIGHEST_HZ = 400;
const PITCH_POINTS = 500;
const PEAKS = 1200;

const shapes = new WeakMap(); // for each clip: its pitch curve and peaks, which are slow to find

// F0 at evenly spaced moments, by normalised autocorrelation; 0 where there is no voice.
function pitchCurve(samples, rate) {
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

function shapeOf(clip) {
  if (!shapes.has(clip)) {
    const { samples } = clip;
    const peaks = new Float32Array(PEAKS);
    for (let i = 0; i < samples.length; i++) {
      const at = Math.floor((i * PEAKS) / samples.length);
      peaks[at] = Math.max(peaks[at], Math.abs(samples[i]) / 32768);
    }
    shapes.set(clip, { peaks, pitch: pitchCurve(samples, clip.rate) });
  }
  return shapes.get(clip);
}

// The canvas's width stands for `span` seconds.
export function draw(canvas, clip, span, played) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  const look = [width, span, played, dark, devicePixelRatio].join();
  if (canvas.drawn?.clip === clip && canvas.drawn?.look === look) return;
  canvas.drawn = { clip, look };
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  if (!clip || !width) return;
  const pen = canvas.getContext("2d");
  const style = getComputedStyle(canvas);
  const colour = (name) => style.getPropertyValue(`--${name}`);
  const xOf = (seconds) => (seconds / span) * width;
  const { peaks, pitch } = shapeOf(clip);
  pen.scale(devicePixelRatio, devicePixelRatio);

  drawWave(pen, peaks, xOf(clip.seconds), height, colour("wave"));
  drawBoundaries(pen, clip, xOf, height, colour);
  drawPitch(pen, pitch, xOf(clip.seconds), height, colour("ink"));
  Object.assign(pen, { fillStyle: colour("accent"), globalAlpha: 0.14 });
  pen.fillRect(0, 0, xOf(Math.min(played, clip.seconds)), height);
}

function drawWave(pen, peaks, width, height, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  const outline = (peak, at, side) => pen.lineTo((at / PEAKS) * width, height * 0.7 + side * Math.max(0.5, peak * height * 0.3));
  peaks.forEach((peak, at) => outline(peak, at, -1));
  for (let at = PEAKS - 1; at >= 0; at--) outline(peaks[at], at, 1);
  pen.fill();
}

function drawBoundaries(pen, { words, times }, xOf, height, colour) {
  const marks = { primary: ["accent", 0], secondary: ["second", 0.25], tertiary: ["soft", 0.85] };
  times.slice(1).forEach(([start], before) => {
    const [name, top] = marks[words[before].level] ?? [];
    if (!name) return;
    pen.fillStyle = colour(name);
    pen.fillRect(xOf((times[before][1] + start) / 2000) - 0.75, top * height, 1.5, height);
  });
}

function drawPitch(pen, pitch, width, height, colour) {
  const voiced = pitch.filter(Boolean).sort((a, b) => a - b);
  const [low, high] = [0.03, 0.97].map((share) => Math.log(voiced[Math.floor(share * voiced.length)] ?? 100));
  Object.assign(pen, { strokeStyle: colour, lineWidth: 1.4, lineJoin: "round" });
  pen.beginPath();
  pitch.forEach((hz, point) => {
    if (!hz) return;
    const y = height * (0.42 - (0.32 * (Math.log(hz) - low)) / Math.max(high - low, 0.1));
    const continues = Math.abs(Math.log(hz / pitch[point - 1])) < 0.2;
    pen[continues ? "lineTo" : "moveTo"]((point / pitch.length) * width, y);
  });
  pen.stroke();
}
