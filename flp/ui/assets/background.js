// Hands a background to the boards on the page. As an element of its own that seldom changes, it is cached
// by Streamlit, and so its megabytes are not sent again with each edit.

export default function ({ data }) {
  globalThis.flpBackgrounds = new Map([[data.key, data.markup]]);
  dispatchEvent(new Event("flp-background"));
}
