// Shows the link and copies it. Only the browser knows the address that the app has for others.
const ONLY_HERE = "This app runs on your own computer, so the link opens only for someone who runs it too.";

export default function ({ data, parentElement }) {
  const url = `${location.origin}${location.pathname}#${data.fragment}`;
  if (parentElement.querySelector("input")?.value === url) return;
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const field = make("input", { value: url, readOnly: true, ariaLabel: "The link", onfocus: () => field.select() });
  const status = make("p", { role: "status" });

  async function copy() {
    let copied = true;
    try {
      await navigator.clipboard.writeText(url);
    } catch {
      // Plain http, as in many classrooms, has only the older way.
      field.select();
      copied = document.execCommand("copy");
    }
    const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    status.textContent = `${copied ? "Link copied." : "Press Copy, or copy the link by hand."} ${local ? ONLY_HERE : ""}`;
  }

  const box = make("div", { className: "mfbp-copier" });
  box.append(field, make("button", { type: "button", textContent: "Copy", onclick: copy }), status);
  parentElement.querySelector(".mfbp-copier")?.remove();
  parentElement.append(box);
  copy();
}
