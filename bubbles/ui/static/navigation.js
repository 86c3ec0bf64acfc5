// Lets a click on another page's link count while a menu is open.
//
// That click also closes the menu. Some menus tell the server so, in a request that still names the
// old page, and the later request wins. So the menu is closed first, and the link is followed then.

const LINK = '[data-testid="stTopNavLink"], [data-testid="stPageLink-NavLink"]';
const OPEN_MENU = '[data-testid="stPopoverButton"][aria-expanded="true"]';
// Streamlit sends a widget's request in a later task.
const WAIT_MILLISECONDS = 50;

function closeMenuFirst(event) {
  const link = event.target.closest?.(LINK);
  const opensNewTab = event.ctrlKey || event.metaKey || event.shiftKey;
  if (!link || !event.isTrusted || opensNewTab) return;
  const menu = document.querySelector(OPEN_MENU);
  if (!menu) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  menu.click();
  requestAnimationFrame(() => setTimeout(() => link.click(), WAIT_MILLISECONDS));
}

export default function () {
  if (window.closesMenusFirst) return;
  window.closesMenusFirst = true;
  window.addEventListener("click", closeMenuFirst, { capture: true });
}
