// Hands a frame's updates, sent as one message, to the widgets that they are for.
// The kernel uses the relay only after it is offered, so a host without these hooks still works.
export function offerRelay(model) {
  const manager = model.widget_manager;
  const layout = model.get("layout");
  if (!manager?.get_model || !layout?._handle_comm_msg) return;
  let previous = Promise.resolve();
  const deliver = async (updates, buffers) => {
    const found = await Promise.allSettled(updates.map(async ([id]) => manager.get_model(id)));
    let first = 0;
    for (const [index, [, data]] of updates.entries()) {
      const own = buffers.slice(first, (first += data.buffer_paths.length));
      await found[index].value?._handle_comm_msg({ content: { data }, buffers: own });
    }
  };
  model.on("msg:custom", ({ updates }, buffers = []) => {
    previous = previous.then(() => deliver(updates, buffers)).catch(console.error);
  });
  model.send(["relay", true]);
}
