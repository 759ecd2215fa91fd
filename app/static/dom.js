// Elements are built from text nodes only, so a user's text is never parsed as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// The server escapes every word in its drawings.
export function showDrawing(container, svg) {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // One that is a little too wide is shrunk; any wider would be unreadable, and scrolls.
  drawing.classList.toggle("fits", drawing.getAttribute("width") < 1.3 * container.clientWidth);
  container.replaceChildren(drawing);
}

export function download(blob, name) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}
