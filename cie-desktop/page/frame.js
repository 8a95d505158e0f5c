import { button, drawing, element, part } from "./dom.js";

/**
 * Draws what surrounds every screen of the main window.
 * @param {Frame} frame
 * @param {string} language
 * @param {Act} act
 */
export function drawFrame(frame, language, act) {
  const tabs = frame.tabs.map((tab) => {
    const made = button(tab.button, () => act(tab.button.action));
    made.className = "tab";
    if (tab.current) made.setAttribute("aria-current", "page");
    return made;
  });
  const languages = element(
    "select",
    { id: "language", "aria-label": frame.language_label },
    ...frame.languages.map(({ code, name }) =>
      element("option", { value: code, lang: code, selected: code === language }, name),
    ),
  );
  languages.addEventListener("change", () => act(frame.languages[languages.selectedIndex]?.action));

  const header = part("header");
  header.hidden = false;
  header.replaceChildren(
    element("p", { class: "brand" }, drawing("logo", "logo"), element("b", {}, "CIE"), element("span", {}, frame.product)),
    element("nav", { "aria-label": frame.tabs_label }, ...tabs),
    element("div", { class: "languages" }, languages),
  );

  const demo = frame.demo;
  if (!demo) return;
  const footer = part("demo");
  footer.hidden = false;
  footer.replaceChildren(
    element("b", {}, demo.badge),
    element("p", {}, demo.text),
    button(demo.button, () => act(demo.button.action)),
  );
}
