import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { markup } from '../../src/base/files/markup.js';
import { standalonePage } from '../../src/base/web/page.js';
import { serveLivePage } from '../../src/base/web/server.js';
import { openPage } from '../support/browser.js';
import { scratch } from '../support/system.js';

it('shows a silent or lost connection, and recovers from each', async (context) => {
  const serve = (port) =>
    serveLivePage({
      listen: { port, token: 'a-token-for-these-tests' },
      page: { title: 'Bench', body: markup`<main id="view"></main>`, script: 'base/web/browser/connection.js' },
      controls: z.string(),
      onControl: (control) => {
        name = control;
        return { accepted: true };
      },
      staleAfterMs: 500,
    });
  let server = await serve(0);
  let name = '<b>역</b>';
  let hung = false;
  const source = setInterval(() => hung || server.publish(name), 100);
  onTestFinished(() => {
    clearInterval(source);
    return server.close();
  });

  const { page, faults } = await openPage(context, server.link);
  await page.evaluate(`(async () => {
    const { follow, sendControl } = await import('/base/web/browser/connection.js');
    const { byId, html, redraw } = await import('/base/web/browser/dom.js');
    const button = (name) => html('button', { style: 'width: 200px', onclick: () => sendControl(name + '!') }, name);
    follow((name) => redraw(byId('view'), button(name)));
  })()`);
  const banner = page.locator('#connection');
  await page.getByRole('button', { name: '<b>역</b>' }).click();
  await page.getByRole('button', { name: '<b>역</b>!' }).waitFor();
  // The redrawn button kept the focus, and took the new handler.
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: '<b>역</b>!!' }).waitFor();
  expect(page.url()).not.toContain('token');

  hung = true;
  await banner.getByText('gone silent').waitFor();
  expect(await page.title()).toBe('NO CONNECTION – Bench');
  expect(await page.locator('main').getAttribute('inert')).toBe('');
  hung = false;
  await banner.waitFor({ state: 'hidden' });

  await server.close();
  await banner.getByText('Connection lost').waitFor();
  server = await serve(server.port);
  await banner.waitFor({ state: 'hidden' });
  expect(await page.title()).toBe('Bench');
  expect(faults).toEqual([]);
});

it('writes a standalone page that runs its own script, keeps text as text and prints light', async (context) => {
  const html = standalonePage({
    title: '</title><b>역</b>',
    body: markup`<h1>${'<b>역</b>'}</h1><p></p>`,
    script: 'document.querySelector("p").textContent = "</script>";',
  });
  const url = pathToFileURL(scratch().write('report.html', html)).href;
  const { page, faults } = await openPage(context, url, { colorScheme: 'dark' });
  expect(await page.title()).toBe('</title><b>역</b>');
  expect(await page.locator('h1, p').allTextContents()).toEqual(['<b>역</b>', '</script>']);
  const scheme = () => page.evaluate('getComputedStyle(document.body).colorScheme');
  expect(await scheme()).toBe('dark');
  await page.emulateMedia({ media: 'print' });
  expect(await scheme()).toBe('light');
  expect(faults).toEqual([]);
});
