// Looks at a report and a chart as the browser built them, and prints what it finds.
// report.sh puts the page, the chart and the texts to look for in front of this.
const findings = [];
const count = (root, selector) => root.querySelectorAll(selector).length;
const ACTIVE = 'script, img, iframe, a, link, [onload], [onerror], [src], [href]';

function probeText(name, root) {
    findings.push(`${name} active: ${count(root, ACTIVE)}`);
    findings.push(`${name} lacks: ${texts.filter(text => !root.textContent.includes(text)).length}`);
    findings.push(`${name} billets: ${count(root, '.billet > title')}`);
}

function probeChart() {
    const parsed = new DOMParser().parseFromString(chart, 'image/svg+xml');
    const svg = document.body.appendChild(document.importNode(parsed.documentElement, true));
    const frame = svg.getBoundingClientRect();
    const boxes = [...svg.querySelectorAll('text')].map(text => text.getBoundingClientRect());
    const cutOff = box => box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom;
    const collide = (a, b) => a.left < b.right && b.left < a.right && Math.abs(a.top - b.top) < 8;

    probeText('chart', svg);
    findings.push(`chart labels cut off: ${boxes.filter(cutOff).length}`);
    findings.push(`chart labels colliding: ${boxes.filter((a, i) => boxes.slice(0, i).some(b => collide(a, b))).length}`);
    svg.remove();
}

function loadPage(width) {
    const frame = Object.assign(document.createElement('iframe'), {width, srcdoc: page});

    return new Promise(resolve => {
        frame.onload = () => resolve(frame.contentDocument);
        document.body.append(frame);
    });
}

Promise.all([loadPage(1280), loadPage(360)]).then(pages => {
    probeChart();
    probeText('page', pages[0].documentElement);
    findings.push(`page flows: ${count(pages[0], '.flow')}`);
    findings.push(`page charges: ${count(pages[0], '.charges tbody tr:not(.group)')}`);
    for (const {documentElement: root} of pages)
        findings.push(`page sticks out by: ${root.scrollWidth - root.clientWidth}`);
    document.body.textContent = `\nBEGIN\n${findings.join('\n')}\nEND\n`;
});
