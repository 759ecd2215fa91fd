// What outlives a reload. A browser may refuse to store anything, and the page works all the same.

function shelf(area) {
  return {
    get(name) {
      try {
        return JSON.parse(window[area].getItem(`virgule.${name}`)) ?? undefined;
      } catch {
        return undefined;
      }
    },
    set(name, value) {
      try {
        window[area].setItem(`virgule.${name}`, JSON.stringify(value ?? null));
      } catch {
        // Storage is full or forbidden.
      }
    },
  };
}

export const inBrowser = shelf("localStorage");
export const inTab = shelf("sessionStorage");
