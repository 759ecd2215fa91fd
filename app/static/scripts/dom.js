// Elements are built from text nodes only, so a user's text is never parsed as markup.

export const byId = (id) => document.getElementById(id);
export const on = (id, name, handler) => byId(id).addEventListener(name, handler);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className, label, onClick) {
  const made = Object.assign(element("button", className, label), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

export function labelled(made, label) {
  made.setAttribute("aria-label", label);
  return made;
}

// Like replaceChildren, but a child that stays is not moved, so it keeps its focus and layout.
export function keepChildren(parent, wanted) {
  const kept = new Set(wanted);
  for (const child of [...parent.childNodes]) if (!kept.has(child)) child.remove();
  let next = parent.firstChild;
  for (const child of wanted) {
    if (child === next) next = next.nextSibling;
    else parent.insertBefore(child, next);
  }
}

export function saveFile(blob, name) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function openDialog(id) {
  for (const fault of byId(id).querySelectorAll(".fault")) fault.textContent = "";
  if (!byId(id).open) byId(id).showModal();
}

for (const dialog of document.querySelectorAll("dialog")) {
  dialog.addEventListener("mousedown", ({ clientX: x, clientY: y, target }) => {
    const box = dialog.getBoundingClientRect();
    if (target === dialog && (x < box.left || x > box.right || y < box.top || y > box.bottom)) dialog.close();
  });
}
