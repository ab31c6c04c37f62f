// A file that is dropped on any page is looked up. Lines that are pasted into the search box stay lines.
const box = document.querySelector("#anything");

// Only the page of Look up has a token for its form, so that other pages need set no cookie.
async function lookUp(fill) {
  const page = new DOMParser().parseFromString(await (await fetch(box.action)).text(), "text/html");
  const form = document.body.appendChild(page.querySelector("form[enctype]"));
  form.hidden = true;
  fill(form.elements);
  form.submit();
}

const isOurs = (event) => event.dataTransfer.types.includes("Files") && event.target.type !== "file";
addEventListener("dragover", (event) => {
  if (!isOurs(event)) return;
  event.preventDefault();
  box.classList.add("dropping");
});
addEventListener("dragleave", () => box.classList.remove("dropping"));
addEventListener("drop", (event) => {
  if (!isOurs(event)) return;
  event.preventDefault();
  const { files } = event.dataTransfer;
  lookUp((fields) => (fields.file.files = files));
});
box.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").trim();
  if (!text.includes("\n")) return;
  event.preventDefault();
  lookUp((fields) => (fields.text.value = text));
});
