// Asks for news of long work, one request at a time. Streamlit's own timer goes on while the server
// is busy, and then asks for a progress bar that is gone.

const tickers = new Map();

function mountTicker({ key, parentElement, setTriggerValue }) {
  const askIn = (delay) => tickers.set(key, setTimeout(ask, delay));
  const ask = () => {
    if (!parentElement.isConnected) return;
    const isBusy = isServerBusy();
    if (!isBusy) setTriggerValue("tick", true);
    askIn(isBusy ? 200 : 3000); // an answer mounts this again, and so comes first
  };
  clearTimeout(tickers.get(key));
  askIn(400);
}
