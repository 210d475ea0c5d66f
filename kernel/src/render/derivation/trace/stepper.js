// Turns the list of moves before this script into a stepper. An exported page starts as the list.
(() => {
  const list = document.currentScript?.previousElementSibling;
  if (!list) return;
  const moves = [...list.children];
  const last = moves.length - 1;
  let position = 0;
  let isList = !document.getElementById("jupyter-config-data");

  const bar = document.createElement("div");
  bar.style.cssText = "display:flex;flex-wrap:wrap;align-items:center;gap:0.5em;margin-bottom:0.7em";
  bar.dataset.lmSuppressShortcuts = "true";
  const add = (tag, properties, style) => {
    const element = bar.appendChild(Object.assign(document.createElement(tag), properties));
    element.style.cssText = style;
    return element;
  };
  const look = "font:inherit;color:inherit;background:#8882;border:1px solid #8888;border-radius:5px;padding:0.2em 0.7em";
  const button = (textContent, onclick) => add("button", { textContent, onclick }, `${look};cursor:pointer`);
  const nextAnswer = () => moves.findIndex((move, at) => at > position && move.matches(".prolog3-answer"));

  const back = button("◂ Back", () => show(position - 1));
  const forward = button("Forward ▸", () => show(position + 1));
  const answer = button("Next answer", () => show(nextAnswer()));
  const range = { type: "range", max: last, ariaLabel: "Move", oninput: () => show(slider.valueAsNumber) };
  const slider = add("input", range, "flex:1;max-width:20em;accent-color:#5b8fd6");
  const counter = add("span", {}, "opacity:0.7;min-width:4.5em");
  const toggle = button("", () => {
    isList = !isList;
    show(position);
  });

  // A move is shown under the state that it starts from.
  function show(wanted) {
    position = wanted;
    const start = moves.slice(0, position).findLast((move) => move.querySelector(".prolog3-state"));
    moves.forEach((move, at) => {
      for (const part of move.children) {
        const isShown = isList || at === position || (move === start && part.matches(".prolog3-state"));
        part.dataset.display ??= part.style.display;
        part.style.display = isShown ? part.dataset.display : "none";
      }
    });
    for (const [control, isOff] of [[back, position === 0], [forward, position === last], [answer, nextAnswer() < 0]]) {
      control.disabled = isOff;
      control.style.opacity = isOff ? 0.4 : 1;
    }
    for (const control of [back, forward, answer, slider, counter]) control.hidden = isList;
    slider.value = position;
    counter.textContent = `${position} / ${last}`;
    toggle.textContent = isList ? "Step through" : "Show all";
  }

  // The notebook has its own uses for the arrow keys.
  bar.onkeydown = (event) => {
    const stride = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!stride) return;
    event.preventDefault();
    event.stopPropagation();
    show(Math.min(Math.max(position + stride, 0), last));
  };

  list.before(bar);
  show(0);
})();
