// Notes what is drawn on every canvas, so that tests can compare a picture with the numbers behind it.

const prototype = CanvasRenderingContext2D.prototype;

function watch(name, note) {
  const original = prototype[name];
  prototype[name] = function (...given) {
    note(this, this.canvas, ...given);
    return original.apply(this, given);
  };
}

function keep(context, kind, more) {
  const { fillStyle: colour, globalAlpha: alpha, lineWidth: width } = context;
  (context.canvas.marks ??= []).push({ kind, colour, alpha, width, dashed: context.getLineDash().length > 0, ...more });
}

watch("beginPath", (context) => (context.points = []));
for (const name of ["moveTo", "lineTo", "arc", "ellipse"])
  watch(name, (context, _, x, y) => context.points.push([x, y]));
watch("bezierCurveTo", (context, _, ...given) => context.points.push(given.slice(4)));
watch("roundRect", (context, _, x, y, width, height) => context.points.push([x, y], [x + width, y + height]));
for (const name of ["stroke", "fill"]) watch(name, (context) => keep(context, name, { points: context.points }));
watch("fillText", (context, _, text, x, y) => keep(context, "text", { text, x, y, align: context.textAlign }));
watch("fillRect", (context, canvas, x, y, wide, high) => {
  if (x === 0 && y === 0) canvas.marks = [];
  else keep(context, "rect", { x, y, wide, high });
});
watch("putImageData", (_, canvas, image) => (canvas.image = image));
watch("drawImage", (context, canvas, source, x, y, wide, high) => {
  const { image } = source;
  if (x === 0 && y === 0) canvas.marks = [...(source.marks ?? [])];
  else if (image)
    keep(context, "image", {
      x,
      y,
      wide,
      high,
      columns: image.width,
      alphas: [...image.data.filter((_, i) => i % 4 === 3)],
    });
});

/** Those of the first picture that stays for a whole frame, as when an axis has glided to its range. */
globalThis.stillMarks = async (canvas) => {
  const deadline = performance.now() + 2000; // a picture that plays may never stand still
  let earlier;
  await new Promise(requestAnimationFrame);
  do {
    earlier = canvas.marks;
    await new Promise(requestAnimationFrame);
  } while (canvas.marks !== earlier && performance.now() < deadline);
  return canvas.marks;
};
