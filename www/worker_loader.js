// Starts the program that the Web Worker is named after, or else the checker.

/* global importScripts, wasm_bindgen */

const program = self.name || "worker";
importScripts(`${program}.js`);
// A rejection would reach nobody, and leave the page waiting. An error reaches the page.
wasm_bindgen({ module_or_path: `${program}_bg.wasm` }).catch(reportError);
