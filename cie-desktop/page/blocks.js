import { button, drawing, element, part } from "./dom.js";
import { form } from "./form.js";

/**
 * @param {Block} block
 * @param {Act} act
 * @returns {HTMLElement}
 */
export function draw(block, act) {
  switch (block.kind) {
    case "text":
      return element("p", { class: "text" }, block.text);
    case "aside":
      return element("p", { class: "hint" }, block.text);
    case "note":
      return element("div", { class: `note ${block.tone}` }, mark(block.tone), element("p", {}, block.text));
    case "facts":
      return element("dl", { class: "facts" }, ...block.facts.map(fact));
    case "buttons":
      return element("div", { class: "buttons" }, ...block.buttons.map((one) => button(one, () => act(one.action))));
    case "form":
      return form(block, act);
    case "steps":
      return steps(block);
    case "list":
      return element(
        "section",
        { class: "list" },
        block.heading === null ? null : element("h2", {}, block.heading),
        element("ul", {}, ...block.rows.map((one) => row(one, act))),
      );
    case "switch":
      return toggle(block, act);
    case "report":
      return report(block);
  }
}

/** @param {Tone} tone */
function mark(tone) {
  return drawing(`mark-${tone}`, `mark ${tone}`);
}

/** @param {Fact} model */
function fact(model) {
  return element("div", {}, element("dt", {}, model.label), element("dd", {}, element("bdi", {}, model.value)));
}

/**
 * @param {Row} model
 * @param {Act} act
 */
function row(model, act) {
  const offered = model.button;
  return element(
    "li",
    { class: model.tone },
    mark(model.tone),
    element(
      "div",
      {},
      element(
        "p",
        { class: "headline" },
        element("bdi", {}, model.title),
        model.status === null ? null : element("span", { class: "status" }, model.status),
      ),
      ...model.details.map((detail) => element("p", { class: "hint" }, detail)),
    ),
    offered && button(offered, () => act(offered.action)),
  );
}

/** @param {Extract<Block, {kind: "steps"}>} model */
function steps(model) {
  return element(
    "div",
    { class: "steps" },
    element("progress", { max: "100", value: String(model.percent), "aria-label": model.label }),
    element(
      "ol",
      {},
      ...model.done.map((step) => element("li", {}, mark("good"), step)),
      element("li", { "aria-current": "step" }, element("span", { class: "spinner" }), model.current),
    ),
  );
}

/**
 * @param {Extract<Block, {kind: "switch"}>} model
 * @param {Act} act
 */
function toggle(model, act) {
  const hint = element("p", { id: `${model.id}-hint`, class: "hint" }, model.hint);
  const control = element("button", {
    id: model.id,
    type: "button",
    role: "switch",
    "aria-checked": String(model.on),
    "aria-describedby": hint.id,
  });
  control.addEventListener("click", () => act(model.action));
  return element(
    "div",
    { class: "switch" },
    control,
    element("div", {}, element("label", { for: model.id }, model.label), hint),
  );
}

/** @param {Extract<Block, {kind: "report"}>} model */
function report(model) {
  const text = element("textarea", { readonly: true, rows: "8", "aria-label": model.label }, model.text);
  const copy = element("button", { id: "copy", type: "button", class: "secondary" }, model.copy);
  copy.addEventListener("click", () => {
    text.select();
    // navigator.clipboard needs a permission that the window denies to every page.
    if (document.execCommand("copy")) copy.textContent = part("announcer").textContent = model.copied;
    copy.focus();
  });
  return element("details", { class: "report" }, element("summary", { id: "report" }, model.label), text, copy);
}
