// The server makes every page. This only sends forms and files without leaving one, and brings it up to date.
"use strict";

const LOST = "ascertain does not answer. If it was stopped, start it again and open the new address.";
let fading;

function say(text, seconds) {
  document.getElementById("status").textContent = text;
  clearTimeout(fading);
  if (seconds) fading = setTimeout(say, 1000 * seconds, "");
}

// Only what differs is touched, so the focus, an open list and a screen reader's place all stay.
function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE || old.nodeName !== fresh.nodeName || old.id !== fresh.id) {
    old.replaceWith(fresh);
    return;
  }
  for (const {name} of [...old.attributes]) if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const {name, value} of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const children = [...fresh.childNodes];
  if (old.childNodes.length !== children.length) old.replaceChildren(...children);
  else [...old.childNodes].forEach((child, place) => morph(child, children[place]));
}

async function fetched(address, options) {
  const response = await fetch(address, options);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!page.getElementById("main")) throw new Error(LOST);
  page.querySelectorAll("noscript").forEach((element) => element.replaceChildren());
  return {page, moved: response.redirected && response.url !== location.href && response.url};
}

function show(page, id) {
  const focused = document.activeElement.id;
  if (!page.getElementById(id)) id = "main";
  for (const part of [id, "register", "steps"]) morph(document.getElementById(part), page.getElementById(part));
  document.title = page.title;
  if (document.activeElement === document.body) document.getElementById(focused || "next")?.focus();
}

// Requests go one after another, so that answers are saved in the order in which they were given.
let queue = Promise.resolve();
let waiting = 0;

function send(address, body, working, done) {
  waiting += 1;
  document.body.classList.add("working");
  say(working);
  queue = queue.then(async () => {
    try {
      const answer = await fetched(address, {method: "POST", body});
      say("");
      done(answer);
    } catch {
      say(LOST);
    }
    waiting -= 1;
    document.body.classList.toggle("working", waiting > 0);
  });
}

function showOutcome(id) {
  return ({page, moved}) => {
    if (moved) return location.assign(moved);
    show(page, id);
    document.getElementById(id).focus();
  };
}

function sendAnswer(form) {
  send(form.action, new URLSearchParams(new FormData(form)), "", ({page}) => {
    const refused = page.querySelector("[id^=refused] .problem, #problems .problem");
    if (waiting > 1 && !refused) return;
    show(page, "main");
    say(refused ? "That answer was not saved." : document.getElementById("counts")?.dataset.saved ?? "", 5);
    // Arrow keys answer with each option that they pass, and must get past one that is refused.
    for (const other of document.querySelectorAll("form[data-live]")) {
      if (!other.contains(document.activeElement)) other.reset();
    }
  });
}

// A question that is left shows the answer that stands.
document.addEventListener("focusout", ({target, relatedTarget}) => {
  const form = target.closest("form[data-live]");
  if (form?.querySelector(".problem") && !waiting && !form.contains(relatedTarget)) form.reset();
});

function sendFile(input, file) {
  const query = new URLSearchParams({name: file.name, size: file.size});
  for (const field of document.querySelectorAll("[data-with-file]")) query.set(field.name, field.value);
  // The server refuses a file past the limit by its size alone, so that one is not sent.
  const body = file.size > Number(input.dataset.most) ? "" : file;
  send(`${input.dataset.to}?${query}`, body, `Reading ${file.name}…`, showOutcome(input.dataset.into));
}

document.addEventListener("change", ({target}) => {
  if (target.type === "file" && target.files.length) {
    sendFile(target, target.files[0]);
    target.value = "";
  } else if (target.form?.hasAttribute("data-live")) sendAnswer(target.form);
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.hasAttribute("data-live")) event.preventDefault();
  else if (form.dataset.into) {
    event.preventDefault();
    send(form.action, new URLSearchParams(new FormData(form)), form.dataset.working, showOutcome(form.dataset.into));
  } else say(form.dataset.working ?? "");
});

// A link waits for the answers that are on their way, or the next page would show the settings before them.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link || !waiting) return;
  event.preventDefault();
  queue.then(() => location.assign(link.href));
});

// Anywhere on the page, since a file that misses the box would be opened by the browser, patients and all.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    const input = document.getElementById("file"), files = event.dataTransfer.files;
    if (kind !== "drop") return;
    if (!input) say("An extract is dropped on the first page.", 5);
    else if (files.length !== 1) say("Drop one file at a time.", 5);
    else sendFile(input, files[0]);
  });
}

addEventListener("pageshow", () => say(""));

(async () => {
  const address = new URL(location.href);
  // The server answers once its job has gone a step further.
  for (let busy; (busy = document.querySelector("[data-seen]")); ) {
    address.searchParams.set("seen", busy.dataset.seen);
    try {
      show((await fetched(address)).page, "main");
      say("");
    } catch {
      say(LOST);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
})();
