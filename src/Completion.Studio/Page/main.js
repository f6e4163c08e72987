import { openNamed, openPhoto, openSource } from "./actions/files.js";
import { followEdits } from "./actions/runs.js";
import { lacking } from "./actions/drafts.js";
import { mountCamera } from "./easel/camera.js";
import { mountDivider } from "./easel/divider.js";
import { mountInput } from "./easel/input.js";
import { mountLayers } from "./easel/layers.js";
import { mountPlacing } from "./easel/placing.js";
import { sheetName, state } from "./model/state.js";
import { mountHeader } from "./views/header.js";
import { mountKeys } from "./views/keys.js";
import { mountPanel } from "./views/panel.js";
import { mountStrip } from "./views/strip.js";
import { mountTools } from "./views/tools.js";

// The cookie has taken over from the token, which need not stay in sight.
history.replaceState(null, "", "/");

mountHeader();
mountPlacing();
mountCamera();
mountLayers();
mountDivider();
mountInput();
mountTools();
mountStrip();
mountPanel();
mountKeys();
followEdits();

/** @param {File | undefined} file A dropped or pasted photo becomes the source, if the source is in view or wanted. */
function receive(file) {
  const isSource = state.work.image && (sheetName() === "source" || lacking(state.work).some(({ slot }) => slot === "source"));
  if (file) {
    void (isSource ? openSource : openPhoto)(file);
  }
}

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      document.body.classList.toggle("receiving", type === "dragover");
      receive(type === "drop" ? event.dataTransfer.files[0] : undefined);
    }
  });
}
addEventListener("paste", (event) => receive(event.clipboardData?.files[0]));
addEventListener("beforeunload", (event) => {
  if (state.work.image && state.work !== state.saved) {
    event.preventDefault();
  }
});

await openNamed();
