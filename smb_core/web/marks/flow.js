// Probability on the move: an arrow as wide as its share, with drops that travel along it.

const DROPS = 5;

/**
 * It leaves and arrives upright. `progress` runs from 0 to 1, and the arrow stays afterwards.
 * @param {Canvas} canvas @param {Point} from @param {Point} to @param {number} share @param {string} colour
 * @param {number} progress
 */
export function drawFlow(canvas, [fromX, fromY], [toX, tipY], share, colour, progress) {
  const width = 1 + 0.55 * canvas.size * share;
  const head = 0.25 * canvas.size + 0.55 * width;
  const down = tipY > fromY;
  const toY = tipY + (down ? -head : head) * 1.4;
  const middle = (fromY + toY) / 2;
  canvas.ink(colour, 0.45).context.beginPath();
  canvas.context.moveTo(fromX, fromY);
  canvas.context.bezierCurveTo(fromX, middle, toX, middle, toX, toY);
  canvas.stroke(width);
  canvas.ink(colour).mark(down ? "triangle-down" : "triangle-up", toX, toY, head);
  canvas.fill();
  for (let drop = 0; drop < DROPS; drop++) {
    const t = 2 * progress - drop / (DROPS - 1);
    if (t <= 0 || t >= 1) continue;
    const x = fromX + (toX - fromX) * t * t * (3 - 2 * t);
    const y = (1 - t) ** 3 * fromY + 3 * t * (1 - t) * middle + t ** 3 * toY;
    canvas.mark("circle", x, y, 1.5 + 0.6 * width).fill();
  }
}
