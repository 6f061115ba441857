// The cards of each edition's productions. `xmlgram site` writes them, and each set is fetched once.

import { fetched } from "./engine.js";

const sets = new Map();

/** An element that holds the cards. */
export function rulesOf(edition) {
  if (!sets.has(edition)) sets.set(edition, fetchRules(edition));
  return sets.get(edition);
}

async function fetchRules(edition) {
  const cards = make("div");
  cards.innerHTML = await (await fetched(`rules-${edition}.html`)).text();
  return cards;
}

/** Puts an edition's cards where the panes look for them. */
export function useRules(cards) {
  if (byId("rules").firstChild !== cards) byId("rules").replaceChildren(cards);
}
