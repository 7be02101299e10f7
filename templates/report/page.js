function setUpTheme() {
  const button = document.getElementById('theme');
  let dark = matchMedia('(prefers-color-scheme: dark)').matches;
  button.setAttribute('aria-pressed', dark);
  button.addEventListener('click', () => {
    dark = !dark;
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    button.setAttribute('aria-pressed', dark);
  });
}

/** Zooming resizes the drawing inside a scrolling box, which leaves touch and arrow keys to the browser. */
function setUpGraph(figure) {
  const viewport = figure.querySelector('.viewport');
  const drawing = figure.querySelector('svg');
  const fullButton = figure.querySelector('[data-zoom="full"]');

  function zoom(factor) {
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = viewport;
    const width = drawing.getBoundingClientRect().width;
    const next = Math.min(6000, Math.max(160, width * factor));
    viewport.style.height ||= `${viewport.offsetHeight}px`;
    drawing.style.width = `${next}px`;
    viewport.scrollLeft = (scrollLeft + clientWidth / 2) * (next / width) - clientWidth / 2;
    viewport.scrollTop = (scrollTop + clientHeight / 2) * (next / width) - clientHeight / 2;
  }

  function fit() {
    viewport.style.height = '';
    drawing.style.width = '';
  }

  function setFull(full) {
    fullButton.setAttribute('aria-pressed', figure.classList.toggle('full', full));
    fit();
  }

  const actions = {
    in: () => zoom(1.3),
    out: () => zoom(1 / 1.3),
    reset: fit,
    full: () => setFull(!figure.classList.contains('full')),
  };
  const keys = {
    '+': actions.in,
    '=': actions.in,
    '-': actions.out,
    0: fit,
    Escape: () => setFull(false),
  };
  for (const button of figure.querySelectorAll('[data-zoom]')) {
    button.addEventListener('click', actions[button.dataset.zoom]);
  }
  figure.addEventListener('keydown', (event) => {
    if (!event.ctrlKey && !event.metaKey) keys[event.key]?.();
  });
  viewport.addEventListener('wheel', (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
  });
  viewport.addEventListener('pointermove', (event) => {
    if (event.pointerType !== 'mouse' || event.buttons !== 1) return;
    viewport.scrollBy(-event.movementX, -event.movementY);
  });
}

function setUpExpander(button) {
  button.addEventListener('click', () => {
    const all = [...document.querySelectorAll(button.dataset.expand)];
    const open = button.textContent === 'Expand all';
    for (const details of all) details.open = open;
    button.textContent = open ? 'Collapse all' : 'Expand all';
  });
}

function setUpFilter() {
  const input = document.getElementById('filter');
  input.addEventListener('input', () => {
    const wanted = input.value.trim().toLowerCase();
    for (const file of document.querySelectorAll('.tree .file')) {
      file.hidden = !file.dataset.path.toLowerCase().includes(wanted);
    }
    for (const folder of document.querySelectorAll('.tree details')) {
      folder.parentElement.hidden = !folder.querySelector('.file:not([hidden])');
      folder.open = true;
    }
  });
}

/** A link to a diff or a fact opens the fold that holds it. */
function setUpLinks() {
  function reveal(hash) {
    const details = document.getElementById(hash.slice(1))?.closest('details');
    if (details) details.open = true;
  }

  document.addEventListener('click', (event) => {
    const link = event.target.closest('a[href^="#"]');
    if (link) reveal(link.hash);
  });
  if (location.hash) reveal(location.hash);
}

function followScrolling() {
  const links = [...document.querySelectorAll('nav a')];

  function update() {
    const passed = links.filter(
      (link) => document.querySelector(link.hash).getBoundingClientRect().top < innerHeight / 3,
    );
    const current = passed.at(-1) ?? links[0];
    for (const link of links) link.setAttribute('aria-current', link === current);
  }

  addEventListener('scroll', update, { passive: true });
  update();
}

setUpTheme();
document.querySelectorAll('.graph').forEach(setUpGraph);
document.querySelectorAll('[data-expand]').forEach(setUpExpander);
setUpFilter();
setUpLinks();
followScrolling();
