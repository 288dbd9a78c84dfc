/* Conveniences for the pages. Every page can be read, and every form sent, without them. */
(function () {
  "use strict";

  function each(selector, action) {
    document.querySelectorAll(selector).forEach(action);
  }

  /* Suggestions follow the form's filters, and choosing one opens its record. */
  each("[data-suggest]", (input) => {
    const filters = input.form.elements;
    window.Rubrika.attach(input, {
      get type() { return filters.type?.value; },
      get scheme() { return filters.scheme?.value; },
    });
    input.addEventListener("rubrika:select", ({ detail }) => {
      const address = new URL(input.dataset.suggest, location.href);
      address.pathname += detail.uri.split("/").slice(-2).join("/");
      location.assign(address);
    });
  });

  /* Copying */

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      // Plain HTTP, which is usual inside a library, has no clipboard API.
      const give = (event) => {
        event.clipboardData.setData("text/plain", text);
        event.preventDefault();
      };
      document.addEventListener("copy", give);
      const isDone = document.execCommand("copy");
      document.removeEventListener("copy", give);
      return isDone;
    }
  }

  each("[data-copy]", (button) => {
    const source = document.getElementById(button.dataset.copy);
    const label = button.textContent;
    button.addEventListener("click", async () => {
      if (await copy(source.href || source.textContent)) {
        button.textContent = button.dataset.done;
        setTimeout(() => { button.textContent = label; }, 2000);
      } else {
        getSelection().selectAllChildren(source);
      }
    });
  });

  /* The hierarchy. A branch is taken from the page that its link leads to. */

  async function fetchBranch(link) {
    link.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(link.href, { headers: { Accept: "text/html" } });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      return document.adoptNode(page.querySelector("[data-branch]"));
    } catch {
      location.assign(link.href); // that page says what went wrong
      return null;
    } finally {
      link.removeAttribute("aria-busy");
    }
  }

  function isOwnAncestor(item) {
    let above = item;
    while ((above = above.parentElement.closest("[data-record]"))) {
      if (above.dataset.record === item.dataset.record) return true;
    }
    return false;
  }

  function prepareTwigs(list) {
    for (const twig of list.querySelectorAll(":scope > li > .twig:not([role])")) {
      if (isOwnAncestor(twig.parentElement)) {
        const mark = document.createElement("span");
        mark.className = "badge error";
        mark.textContent = `↻ ${twig.dataset.loop}`;
        twig.parentElement.append(mark);
        twig.remove();
      } else {
        twig.setAttribute("role", "button");
        twig.setAttribute("aria-expanded", "false");
      }
    }
  }

  async function toggle(twig) {
    const item = twig.parentElement;
    let branch = item.querySelector(":scope > .tree");
    if (branch) {
      branch.hidden = !branch.hidden;
    } else if ((branch = await fetchBranch(twig))) {
      item.append(branch);
      prepareTwigs(branch);
    }
    twig.setAttribute("aria-expanded", String(Boolean(branch) && !branch.hidden));
  }

  async function extend(more) {
    const [list, page] = [more.closest(".tree"), await fetchBranch(more)];
    if (!page) return;
    const first = page.firstElementChild;
    more.parentElement.replaceWith(...page.children);
    prepareTwigs(list);
    first?.querySelector("a")?.focus();
  }

  each(".tree", (tree) => {
    prepareTwigs(tree);
    tree.addEventListener("click", (event) => {
      const link = event.target.closest(".twig, .more");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      if (!link.hasAttribute("aria-busy")) (link.matches(".twig") ? toggle : extend)(link);
    });
    tree.addEventListener("keydown", (event) => {
      if (event.key !== " " || !event.target.matches(".twig")) return;
      event.preventDefault();
      event.target.click();
    });
  });

  /* Forms */

  each("textarea", (area) => {
    area.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) area.form.requestSubmit();
    });
  });

  /* A query goes in the address, where it can be shared, unless it is too long for one. */
  each("[data-longest-address]", (form) => {
    form.addEventListener("submit", () => {
      const { length } = new URLSearchParams(new FormData(form)).toString();
      form.method = length > Number(form.dataset.longestAddress) ? "post" : "get";
    });
  });

  /* The API reference: a value fills its `{place}` in the path, or else joins the query. */
  each("[data-address]", (form) => {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      let path = form.dataset.address;
      const query = new URLSearchParams();
      for (const [name, value] of new FormData(form)) {
        if (path.includes(`{${name}}`)) path = path.replace(`{${name}}`, encodeURIComponent(value));
        else if (value) query.append(name, value);
      }
      location.assign(String(query) ? `${path}?${query}` : path);
    });
  });

  each("[data-print]", (button) => button.addEventListener("click", () => print()));
  each("[data-copy], [data-print], [data-scripted]", (control) => { control.hidden = false; });
})();
