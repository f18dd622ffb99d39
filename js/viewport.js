// Pans and zooms a group inside an SVG element: drag to pan, Ctrl and wheel to zoom.
export function makeViewport(frame, content) {
  const view = { x: 0, y: 0, scale: 1, moved: false };
  const size = () => [frame.clientWidth, frame.clientHeight];
  const apply = () =>
    content.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  const place = ([x, y], [left, top]) => {
    Object.assign(view, { x: left - x * view.scale, y: top - y * view.scale });
    apply();
  };
  const onScreen = ([x, y]) => [view.x + x * view.scale, view.y + y * view.scale];
  const zoom = (factor, about = size().map((length) => length / 2)) => {
    const point = [(about[0] - view.x) / view.scale, (about[1] - view.y) / view.scale];
    Object.assign(view, { scale: Math.min(3, Math.max(0.002, view.scale * factor)), moved: true });
    place(point, about);
  };

  let press = null;
  frame.addEventListener("pointerdown", (event) => {
    press = { from: [event.clientX, event.clientY], x: view.x, y: view.y };
  });
  frame.addEventListener("pointermove", (event) => {
    if (!press || !event.buttons) return;
    const [across, down] = [event.clientX - press.from[0], event.clientY - press.from[1]];
    if (!frame.hasPointerCapture(event.pointerId) && Math.hypot(across, down) < 4) return;
    frame.setPointerCapture(event.pointerId); // which also keeps a pan from ending in a click
    Object.assign(view, { x: press.x + across, y: press.y + down, moved: true });
    apply();
  });
  frame.addEventListener("pointerup", () => (press = null));
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const box = frame.getBoundingClientRect();
    zoom(Math.exp(-event.deltaY / 400), [event.clientX - box.left, event.clientY - box.top]);
  };
  frame.addEventListener("wheel", onWheel, { passive: false });

  return {
    view,
    zoom,
    place,
    onScreen,
    // Show it all, unless that needs a scale below `least`; then start from the point `head`.
    fit([width, height], head, least = 0) {
      const [room, depth] = size();
      view.scale = Math.max(least, 0.002, Math.min(1, room / width, depth / height));
      view.moved = least === 0;
      place([width * view.scale <= room + 1 ? width / 2 : head, 0], [room / 2, 0]);
    },
    reveal(point) {
      if (view.scale < 0.6) view.scale = 0.9;
      const inside = onScreen(point).every((at, i) => at > 14 && at < size()[i] - 30);
      view.moved ||= !inside;
      place(point, inside ? onScreen(point) : [size()[0] / 2, size()[1] * 0.7]);
    },
  };
}
