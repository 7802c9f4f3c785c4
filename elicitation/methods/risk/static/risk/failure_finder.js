// A link to #failure-7 works from anywhere, although a long table comes a page at a time.
(() => {
  const number = location.hash.match(/^#failure-(\d+)$/)?.[1];
  if (number && !location.search && !document.getElementById(`failure-${number}`)) {
    location.replace(`?failure=${number}${location.hash}`);
  }
})();
