"use strict";
const form = document.getElementById("filters");
const OPEN_UP_TO = 300;
const groups = Array.from(document.querySelectorAll(".group"), (element) => {
  const title = element.querySelector(".rule").textContent;
  const findings = Array.from(element.querySelectorAll("[data-status]"), (item) => ({
    item,
    // The rule, the subject and the message, but not the working.
    words: `${title} ${item.children[0].textContent} ${item.children[1].textContent}`.toLowerCase(),
  }));
  return { element, findings };
});
const listed = groups.reduce((sum, group) => sum + group.findings.length, 0);

function filter() {
  const { status, paragraph, text, count } = form.elements;
  const sought = text.value.trim().toLowerCase();
  let shown = 0;
  for (const { element, findings } of groups) {
    const before = shown;
    const wanted = !paragraph.value || element.dataset.paragraph === paragraph.value;
    for (const { item, words } of findings) {
      const sameStatus = !status.value || item.dataset.status === status.value;
      item.hidden = !(wanted && sameStatus && words.includes(sought));
      if (!item.hidden) shown += 1;
    }
    element.hidden = shown === before;
  }
  for (const { element } of groups) element.open = shown < listed && shown <= OPEN_UP_TO;
  count.value = `${shown.toLocaleString("en-IE")} of ${listed.toLocaleString("en-IE")} shown`;
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.hidden = false;
filter();
