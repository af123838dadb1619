// Keeps the visitor's work in this browser. Their own work is in localStorage. Work opened from a
// link is in sessionStorage, which belongs to one tab, so it can never overwrite their own.

// Several copies of the app may share a host, each under its own path.
const keyFor = (data) => `flp:${data.scope}`;

function attempt(action) {
  try {
    return { value: action() };
  } catch {
    return { failed: true }; // storage is switched off, or full
  }
}

function write(store, key, text) {
  if (text === "") store.removeItem(key);
  else store.setItem(key, text);
}

const lastWritten = new Map();

export default function ({ data, setStateValue, setTriggerValue }) {
  const key = keyFor(data);
  if (data.load) {
    setTriggerValue("loaded", {
      own: attempt(() => localStorage.getItem(key)).value ?? null,
      shared: attempt(() => sessionStorage.getItem(key)).value ?? null,
    });
    return;
  }
  // Only changes are written, so that an idle tab does not undo the work done in another.
  if (lastWritten.get(key) === data.revision) return;
  lastWritten.set(key, data.revision);
  const { failed } = attempt(() => {
    if (data.own !== null) write(localStorage, key, data.own);
    if (data.shared !== null) write(sessionStorage, key, data.shared);
  });
  if (Boolean(failed) !== data.refused) setStateValue("refused", Boolean(failed));
}
