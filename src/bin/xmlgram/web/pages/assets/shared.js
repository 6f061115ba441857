"use strict";

const byId = (id) => document.getElementById(id);

/** A new element. Strings among its children become text, never markup. */
function make(name, className, ...children) {
  const element = document.createElement(name);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** A browser may deny storage to a local file. What is kept then lasts for this page only. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

/** Follows the system's colours until the reader picks light or dark, and then remembers that. */
function offerThemes() {
  const root = document.documentElement;
  const chosen = withStorage((storage) => storage.getItem("xmlgram-theme"));
  if (chosen) root.dataset.theme = chosen;
  document.addEventListener("click", ({ target }) => {
    if (target.id !== "theme") return;
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    withStorage((storage) => storage.setItem("xmlgram-theme", root.dataset.theme));
  });
}

offerThemes();
