// Keeps the visitor's projects in this browser's IndexedDB, which has room for background pictures.
//
// An entry is never rewritten with other content: its id is a digest of its text. To save is to add an
// entry and to remove the one that it follows. Two tabs that edit one project thus end with an entry each.

const SAMPLES_KEPT = 5; // only unchanged samples ever leave the list unasked

// On the window, since the page may load this module more than once.
const tab = (window.flpStorage ??= {
  token: Math.random().toString(36).slice(2),
  saved: new Map(), // the entry last saved for each opening of a project
  backgrounds: new Map(), // by their keys; the server sends each only once
  queue: Promise.resolve(),
  release: () => {},
});

function attempt(action) {
  try {
    return action();
  } catch {
    return null; // storage is switched off
  }
}

const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

// All of `work` is stored, or none of it. The texts lie apart, so that listing does not read them.
async function transact(name, work) {
  const request = indexedDB.open(name, 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("entries", { keyPath: "id" });
    request.result.createObjectStore("texts");
  };
  const database = await answer(request);
  const transaction = database.transaction(["entries", "texts"], "readwrite");
  const [entries, texts] = ["entries", "texts"].map((store) => transaction.objectStore(store));
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const store = {
    list: async () => (await answer(entries.getAll())).sort((a, b) => b.used - a.used),
    content: (id) => answer(texts.get(id)),
    put: (entry, content) => [texts.put(content, entry.id), entries.put(entry)],
    remove: (id) => [texts.delete(id), entries.delete(id)],
  };
  try {
    return (await Promise.all([work(store), done]))[0];
  } catch (error) {
    attempt(() => transaction.abort());
    throw error;
  } finally {
    database.close();
  }
}

function inTurn(work) {
  const result = tab.queue.then(work);
  tab.queue = result.catch(() => {});
  return result;
}

// A tab notes the entry that it shows: for its own reload, and as a lock that tells other tabs to keep it.
function markShown(name, { id, title }) {
  attempt(() => sessionStorage.setItem(`${name} shown`, JSON.stringify({ id, title })));
  tab.release();
  const held = new Promise((resolve) => (tab.release = resolve));
  navigator.locks?.request(`flp ${tab.token} ${id}`, () => held).catch(() => {});
}

async function shownInOtherTabs() {
  const locks = await navigator.locks?.query().catch(() => null); // there are none over plain HTTP
  const names = (locks?.held ?? []).map((lock) => lock.name.split(" "));
  return new Set(names.filter(([, token]) => token !== tab.token).map(([, , id]) => id));
}

// Version 1 kept one project in localStorage, and a tab's shared link in sessionStorage.
async function adoptVersion1(name) {
  for (const area of ["localStorage", "sessionStorage"]) {
    const text = attempt(() => window[area].getItem(name));
    if (!text) continue;
    const used = Date.now();
    const entry = { id: `${area}-${used}`, title: "Earlier work", summary: "", own: true, used };
    await transact(name, (store) => store.put(entry, { text }));
    window[area].removeItem(name);
    if (area === "sessionStorage") markShown(name, entry);
  }
}

const whole = async (store, entry) => (entry ? { ...entry, ...(await store.content(entry.id)) } : {});

async function load(name) {
  await adoptVersion1(name);
  const shown = attempt(() => JSON.parse(sessionStorage.getItem(`${name} shown`)));
  return transact(name, async (store) => {
    const entries = await store.list();
    const same = (field) => entries.find((entry) => entry[field] === shown?.[field]);
    return whole(store, same("id") ?? same("title") ?? entries[0]);
  });
}

// Projects of one title are told apart by a number, which each keeps while no other has it.
function copyNumber(title, kept, others) {
  const taken = new Set(others.filter((other) => other.title === title).map((other) => other.copy ?? 1));
  let copy = kept ?? 1;
  while (taken.has(copy)) copy += 1;
  return copy;
}

const nameOf = ({ title, copy }) => (copy > 1 ? `${title} (copy ${copy})` : title);

async function save(name, { opening, follows, stamp, text, backgroundKey, background, ...entry }) {
  const last = tab.saved.get(opening);
  if (last?.stamp === stamp) return; // only changes are written
  if (background) tab.backgrounds.set(backgroundKey, background);
  if (backgroundKey && !tab.backgrounds.has(backgroundKey)) throw new Error("The background is missing.");
  const content = { text, background: tab.backgrounds.get(backgroundKey) };
  await adoptVersion1(name);
  const inUse = (await shownInOtherTabs()).add(entry.id);
  const write = (kept) => async (store) => {
    const entries = await store.list();
    const own = entry.own || entries.some((other) => other.id === entry.id && other.own);
    const samples = entries.filter((other) => !other.own && other.id !== entry.id);
    const spare = samples.filter((other, rank) => rank >= SAMPLES_KEPT - 1 || other.title === entry.title);
    const earlier = entries.filter((other) => other.id === (last?.id ?? follows) && (own || !other.own));
    const removed = [...earlier, ...spare].filter((other) => !inUse.has(other.id));
    const same = entries.find((other) => other.id === entry.id);
    const others = entries.filter((other) => other !== same && !removed.includes(other));
    const copy = copyNumber(entry.title, (same ?? earlier[0])?.copy, others);
    store.put({ ...entry, own, copy, used: Math.max(Date.now(), (entries[0]?.used ?? 0) + 1) }, kept);
    for (const { id } of removed) store.remove(id);
  };
  let isBare = false;
  await transact(name, write(content)).catch((error) => {
    if (!backgroundKey) throw error;
    isBare = true; // there may be room for all but the background
    return transact(name, write({ text }));
  });
  tab.saved.set(opening, { id: entry.id, stamp, isBare });
  markShown(name, entry);
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children); // a string becomes text, never markup
  return made;
}

function button(className, onclick, ...children) {
  return Object.assign(element("button", className, ...children), { onclick });
}

async function showList(component) {
  const { data, parentElement, setTriggerValue } = component;
  const run = (work) => inTurn(() => transact(data.name, work));

  function row(entry) {
    const isOpen = entry.id === data.open;
    const time = new Date(entry.used).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const facts = [isOpen ? "Open now" : time, entry.summary, entry.own ? "" : "sample"].filter(Boolean);
    const pick = async () => setTriggerValue("picked", await run((store) => whole(store, entry)));
    const remove = async () => {
      await run((store) => store.remove(entry.id));
      if (isOpen) setTriggerValue("removed", true);
      showList(component);
    };
    const ask = () => {
      const keep = button("", () => showList(component), "Keep");
      const question = element("span", "project", `Remove “${nameOf(entry)}” from this browser?`);
      item.replaceChildren(question, button("danger", remove, "Remove for good"), keep);
      keep.focus();
    };
    const opener = button("project", pick, element("b", "", nameOf(entry)), element("small", "", facts.join(" · ")));
    const remover = button("remove", entry.own ? ask : remove, "Remove");
    const item = element("li", isOpen ? "open" : "", opener, remover);
    opener.disabled = isOpen;
    remover.ariaLabel = `Remove ${nameOf(entry)}`;
    return item;
  }

  const entries = await run((store) => store.list()).catch(() => []);
  const list = parentElement.querySelector("ul") ?? parentElement.appendChild(element("ul", ""));
  list.replaceChildren(...entries.map(row));
}

const TASKS = {
  list: showList,
  async load({ data, setTriggerValue }) {
    const stillVersion1 = () => ({ own: true, text: attempt(() => localStorage.getItem(data.name)) });
    setTriggerValue("loaded", await inTurn(() => load(data.name)).catch(stillVersion1));
  },
  async save({ data, setStateValue }) {
    const results = await Promise.allSettled(data.entries.map((entry) => inTurn(() => save(data.name, entry))));
    const refused = results.some((result) => result.status === "rejected");
    if (refused !== data.refused) setStateValue("refused", refused);
    const bare = Boolean(tab.saved.get(data.entries.at(-1)?.opening)?.isBare);
    if (bare !== data.bare) setStateValue("bare", bare);
  },
};

export default function (component) {
  TASKS[component.data.task](component);
}
