// The report's page and the schematics in a real browser, and the report's figures against nextpnr.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { Report } from "../../flows/report/format.js";
import { HOSTILE, SYSTEM } from "../flows/report/designs.js";
import { lutsmith, ROOT, run } from "../support/tools.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

let folder: string;
let browser: Browser;
let report: Report;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "lutsmith-"));
  // The filler makes the listing long enough to start folded.
  writeFileSync(join(folder, "system.v"), SYSTEM + "//\n".repeat(400));
  writeFileSync(join(folder, "<b>.v"), HOSTILE);
  const outputs = ["-json", "netlist.json", "-report", "system.html", "-report", "system.json"];
  await lutsmith(["synth_ice40", "-freq", "400", ...outputs, "system.v"], folder);
  await lutsmith(["-p", "prep; show -o hostile.svg; synth_ice40 -report hostile.html", "<b>.v"], folder);
  report = JSON.parse(readFileSync(join(folder, "system.json"), "utf8"));
  const executablePath = (await run("sh", ["-c", "command -v chromium"], ROOT)).trim();
  browser = await chromium.launch({ executablePath, args: OFFLINE });
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Opens a file, and expects it to load nothing else and to raise no error. */
async function open(name: string, options = {}) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(join(folder, name)).href;
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  await page.goto(url);
  expect(events).toEqual([url]);
  return page;
}

const textsOf = (page, selector: string) => page.locator(selector).allTextContents();

test("the page shows the figures of the JSON", async () => {
  const page = await open("system.html");
  const device = await page.locator("#device").innerText();
  expect(device).toContain("Use of the hx1k");
  expect(device).toContain(`LUTs\n${report.resources.total.LUTs} of 1,280`);
  expect(device).toContain(`${report.clocks.fast.fmaxMHz.toFixed(1)} MHz\nmisses 400.0`);
  expect(await textsOf(page, "#instances code")).toEqual([
    "top",
    "two",
    "half[0].inner",
    "half[1].inner",
    "own",
  ]);
  const { histogram } = report.clocks.fast;
  const counts = histogram.filter(({ endpoints }) => endpoints > 0).map(({ endpoints }) => `${endpoints}`);
  expect(await textsOf(page, "figure:first-child .column")).toEqual(counts);
  expect(await page.locator("#crossings summary").innerText()).toContain("slow → fast");
  expect(await page.locator("#blocks").innerText()).toMatch(/words[\s\S]*SB_RAM40_4K[\s\S]*multiplier 4x4/);
  expect(await textsOf(page, "#stages td:first-child")).toEqual(report.stages.map(({ title }) => title));
  const { cost } = report.resources.byLine.find(({ line }) => line === 2);
  const row = await textsOf(page, "#f0-2 > *");
  expect(row).toEqual([`${cost.LUTs}`, `${cost.carries}`, "20", "", "2", SYSTEM.split("\n")[1]]);
});

test("a tile's area follows its LUTs, and a click on it leads to its line", async () => {
  const page = await open("system.html");
  const tiles = page.locator(".treemap:visible .line");
  const densities = await tiles.evaluateAll((all) =>
    all.map(
      (tile) => (tile.width.baseVal.value * tile.height.baseVal.value) / /: (\d+)/.exec(tile.textContent)[1],
    ),
  );
  expect(densities.length).toBeGreaterThanOrEqual(5);
  expect(Math.max(...densities) / Math.min(...densities)).toBeLessThan(1.6);
  await tiles.filter({ hasText: "system.v:14:" }).click();
  expect(await page.locator(":target").innerText()).toContain("assign odd = ^a;");
});

test("every link has a target", async () => {
  const page = await open("system.html");
  const found = await page.$$eval("a", (links) =>
    links.map((a) => !!document.querySelector(a.getAttribute("href"))),
  );
  expect(found.length).toBeGreaterThan(30);
  expect(found).not.toContain(false);
});

test("the keyboard reaches the treemaps, the paths and the source", async () => {
  const page = await open("system.html");
  const tabTo = async (selector: string) => {
    for (let presses = 0; !(await page.$(`${selector}:focus`)); presses++) {
      expect(presses).toBeLessThan(100);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#map1");
  await page.keyboard.press("ArrowRight");
  expect(await page.locator(".treemap:visible").getAttribute("aria-label")).toMatch(/^carries/);
  await tabTo("#timing details:not([open]) summary");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  const [, line] = (await page.locator(":focus").innerText()).split(":");
  expect(await page.locator(".listing").isVisible()).toBe(false);
  await page.keyboard.press("Enter");
  await page.locator(":target").waitFor();
  expect(await page.locator(":target th").innerText()).toBe(line);
  const { y } = await page.locator(":target").boundingBox();
  expect((await page.locator(":target .text").boundingBox()).width).toBeGreaterThan(600);
  expect(y).toBeGreaterThan(60);
  expect(y).toBeLessThan(page.viewportSize().height - 20);
});

/** As the Web Content Accessibility Guidelines define it, of a colour such as `rgb(1, 2, 3)`. */
function luminance(colour: string): number {
  const levels = colour.match(/\d+/g).map((level) => level / 255);
  const [red, green, blue] = levels.map((level) =>
    level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test.each(["light", "dark"])(
  "in %s, text has contrast, and a narrow window needs no side scrolling",
  async (colorScheme) => {
    const page = await open("system.html", { colorScheme, viewport: { width: 400, height: 700 } });
    const styleOf = (selector: string, property: string) =>
      page.$eval(selector, (element, name) => getComputedStyle(element)[name], property);
    const paper = luminance(await styleOf("body", "backgroundColor"));
    expect(paper > 0.5).toBe(colorScheme === "light");
    for (const selector of ["h1", ".note", "a", ".bad"]) {
      const ink = luminance(await styleOf(selector, "color"));
      expect((Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05), selector).toBeGreaterThan(4.5);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  },
);

test("names and source text stay text on the page", async () => {
  const page = await open("hostile.html");
  expect(await page.locator("h1").innerText()).toBe("</title><script>hacked=1</script>");
  expect(await page.locator("script").count()).toBe(1);
  expect(await page.locator("img, i, summary b").count()).toBe(0);
  expect(await textsOf(page, ".listing tbody td:last-child")).toEqual(HOSTILE.trimEnd().split("\n"));
  expect(await page.locator("figcaption code").innerText()).toBe("<img/src=x/onerror=hacked=1>");
});

test("a schematic is well-formed, keeps names as text, and has each text inside its box", async () => {
  const page = await open("hostile.svg");
  expect(await page.locator("parsererror, script, img").count()).toBe(0);
  expect(await textsOf(page, "text")).toContain('"><b>&amp;{{7*7}}[7:0]');
  const margins = await page.$$eval("g g text", (texts) =>
    texts.map((text) => text.parentNode.querySelector("rect").getBBox().width - text.getBBox().width),
  );
  expect(margins.length).toBeGreaterThan(10);
  expect(Math.min(...margins)).toBeGreaterThan(0);
});

test("the estimate of logic cells is near what nextpnr packs, and the part is as large as it says", async () => {
  const device = [`--${report.part.name}`, "--package", "tq144"];
  const log = await run("nextpnr-ice40", [...device, "--json", "netlist.json", "--pack-only"], folder);
  const [used, capacity] = /ICESTORM_LC: +(\d+)\/ *(\d+)/.exec(log).slice(1).map(Number);
  expect(capacity).toBe(report.part.capacity["logic cells"]);
  // nextpnr adds cells for the constants and at the ends of carry chains.
  expect(report.resources.total["logic cells"] / used).toBeGreaterThan(0.85);
  expect(report.resources.total["logic cells"] / used).toBeLessThanOrEqual(1);
});
