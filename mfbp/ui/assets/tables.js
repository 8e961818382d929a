// After a row is deleted, Streamlit's table has no cursor and ignores the arrow keys. Entering it
// again puts the cursor back.
document.addEventListener("keydown", (event) => {
  const grid = event.target.closest?.('[data-testid="stDataFrame"] canvas');
  if (grid && event.key.startsWith("Arrow") && !event.shiftKey && !grid.querySelector('[aria-selected="true"]')) {
    event.target.blur();
    grid.focus({ preventScroll: true });
  }
}, true);
