// JupyterLab queues widget messages behind a running cell unless they go to a kernel subshell,
// which since 4.7 is off by default. Our handlers are thread-safe, so ours alone are switched over.
export function keepLiveBesideCells(model) {
  const manager = model.widget_manager;
  const update = () => {
    for (const id of model.get("senders")) {
      manager?.get_model?.(id).then((widget) => {
        const comm = widget.comm?.jsServicesComm;
        if (comm?.commsOverSubshells === "disabled") comm.commsOverSubshells = "perCommTarget";
      }, () => {});
    }
  };
  model.on("change:senders", update);
  update();
}
