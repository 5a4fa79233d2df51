import { chromium } from 'playwright-core';

export const launchChromium = (args = []) =>
  chromium.launch({ executablePath: process.env.POINTBIN_CHROMIUM ?? '/usr/bin/chromium', args });

/** What the software renderer says of itself on the console. */
export const isNoteOfDriver = (message) => /GL Driver Message|software WebGL/.test(message.text());
