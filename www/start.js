// Starts the first worker, says so when the page cannot start, and installs a release for use offline.

/** @param {string} message */
function explain(message) {
  const element = document.getElementById("loading-message");
  if (element) element.textContent = message;
}

/** Whether the address holds a model between triple quotes, which only the full worker reads. */
async function linksToTextModel() {
  const packed = location.hash.match(/^#v1=([\w-]+)/)?.[1];
  if (!packed) return false;
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(new TextDecoderStream());
  // Only the opening is read, since a link may inflate to any size. After a wrong guess the page starts the other worker.
  return (await text.getReader().read()).value?.includes('"""') ?? false;
}

/** The worker's code comes beside the page's, which takes it over with whatever it has said meanwhile. */
async function startFirstWorker() {
  const isFull = await linksToTextModel().catch(() => false);
  // The page removes this notice when it starts, and from then on makes its own workers.
  if (!document.getElementById("loading")) return;
  const loader = document.querySelector("meta[name=lockstep-worker]")?.getAttribute("content") ?? "";
  const worker = Object.assign(new Worker(loader, { name: isFull ? "worker" : "worker_drawn" }), { isFull });
  /** @type {Event[]} */
  const missed = [];
  const waiting = new AbortController();
  for (const kind of ["message", "error"]) {
    worker.addEventListener(kind, (event) => {
      event.preventDefault();
      missed.push(event);
    }, { signal: waiting.signal });
  }
  Object.assign(window, { lockstepFirstWorker: worker });
  addEventListener("TrunkApplicationStarted", () => {
    waiting.abort();
    for (const event of missed) worker.dispatchEvent(event);
  }, { once: true });
}

if (typeof WebAssembly === "object") {
  const failed = () => explain("Lockstep could not be loaded. Check the connection, and reload.");
  addEventListener("error", failed, { capture: true });
  addEventListener("unhandledrejection", failed);
  // If that fails, the page will try for itself, and say why.
  startFirstWorker().catch(() => {});
} else {
  explain("Lockstep needs WebAssembly, which is switched off or missing in this browser.");
}

if (document.querySelector("meta[name=lockstep-release]")) {
  // Once the page's own code has come, so that the two do not compete for the network.
  addEventListener("TrunkApplicationStarted", () => {
    setTimeout(async () => {
      try {
        await navigator.serviceWorker.register("offline.js");
      } catch {
        // Plain http and sandboxed frames have no service workers. The page works without one.
      }
    }, 500);
  });
}
