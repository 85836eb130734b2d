/** Drives the built page in Chromium: the one that CHROMIUM names, or else the one on the path. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const server = spawn(process.execPath, ["server.js", "0"], { stdio: ["ignore", "pipe", "inherit"] });
process.on("exit", () => server.kill());
const address = String(await once(server.stdout, "data")).trim();
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
});
const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
/** @type {string[]} */
const mishaps = [];
page.on("request", (request) => request.url().startsWith(address) || mishaps.push(request.url()));
page.on("pageerror", (error) => mishaps.push(error.message));
page.on("dialog", (dialog) => mishaps.push(dialog.message()));
await page.goto(address);

const settled = () => page.locator("#pane[aria-busy=false]").waitFor();

/** @param {string} program */
async function type(program) {
  await page.getByRole("textbox", { name: "Program" }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(program);
  await settled();
}

/** @param {string} name */
async function pane(name) {
  await page.getByRole("tab", { name, exact: true }).click();
  await settled();
  return page.locator("#pane").innerText();
}

/** @param {string} [goal] */
async function answers(goal) {
  if (goal !== undefined) await page.locator("#goal").fill(goal);
  await page.locator("#start").click();
  await page.locator("#stop:disabled").waitFor();
  return page.locator("#answers").textContent();
}

await test("each pane follows what is typed", async () => {
  await type("%! len(+Xs:list(integer), -N:integer) is det.\nlen([], 0).\nlen([_|Xs], N) :- len(Xs, M), N is M + 1.\n");
  assert.match(await pane("Curry"), /len \(_:xs\) = len xs \+ 1/);
  assert.match(await pane("Plain Rust"), /pub fn len/);
  assert.match(await pane("CPS Prolog"), /len_c\(\[\], 0, C\)/);
  await pane("Trees");
  assert.deepEqual(await page.locator("#trees .note").allTextContents(), ["case A", "clause 1", "clause 2"]);
  assert.equal(await answers("member(L, [[], [a, b]]), len(L, N)"), "L = [], N = 0\nL = [a,b], N = 2\n");
});

await test("the link holds the program", async () => {
  const other = await browser.newPage();
  await other.goto(page.url());
  assert.match(await other.getByRole("textbox", { name: "Program" }).innerText(), /len\(\[\], 0\)/);
  await other.close();
});

await test("an error is marked where it is", async () => {
  await type("p('é𝄞').\nq(a wrong).\n");
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "wrong");
  assert.match(await page.locator("#messages").innerText(), /program\.pl:2:5/);
});

await test("an endless goal can be stopped, and the page goes on", async () => {
  await type("loop :- loop.\nchat :- writeln(hello), chat.\n");
  for (const goal of ["loop", "chat"]) {
    await page.locator("#goal").fill(goal);
    await page.locator("#start").click();
    assert.match(await pane("CPS Prolog"), /loop_c/);
    await page.locator("#stop").click();
    await page.locator("#answers", { hasText: "Stopped." }).waitFor();
  }
  assert.equal(await answers("X is 2 ** 70"), "X = 1180591620717411303424\n");
});

await test("what a page lacks is a Prolog error", async () => {
  await type("deep(N) :- deep(M), N is M + 1.\n");
  assert.match((await answers("deep(_)")) ?? "", /resource_error/);
  assert.equal(await answers("catch(open(f, read, _), error(_, _), true)"), "true\n");
});

await test("markup is shown as text", async () => {
  const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
  await type(`'${markup}'('${markup}').\n'${markup}'(b).\n`);
  await pane("Trees");
  assert.equal(await page.locator("#trees h2").count(), 1);
  assert.ok((await page.locator("#trees").textContent())?.includes(markup));
  assert.equal(await answers(`'${markup}'(X), writeln(X), !`), `${markup}\nX = '${markup}'\n`);
  assert.equal(await page.locator("body script, body img[src=x]").count(), 0);
});

await test("each sample translates and answers its goal", async () => {
  for (const [label, expected] of Object.entries({
    Scores: "X = 2\n",
    "Hanus: lists": "X = [], Y = [1,2]\nX = [1], Y = [2]\nX = [1,2], Y = []\n",
    "Pettorossi and Proietti: tree sum": "N = s(s(0))\n",
    "Togashi and Noguchi: reversal": "R = cons(b,cons(a,nil))\n",
    "Bonacina and Hsiang: ancestors": "Z = lc\nZ = gg\nZ = wm\n",
    "Falaschi et al.: nested guards": "X = a, Y = b\n",
    "Sieve of Eratosthenes": "Primes = [2,3,5,7,11,13,17,19,23,29]\n",
  })) {
    await page.locator("#samples").selectOption({ label });
    await settled();
    assert.ok(await page.locator("#code").isVisible(), label);
    assert.equal(await answers(), expected, label);
  }
});

await test("the page fits a phone", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

await test("the page is small, and asks nothing of other hosts", () => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 3_000_000);
  assert.deepEqual(mishaps, []);
});

await browser.close();
server.kill();
