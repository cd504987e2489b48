// Why Dawn may be absent or may not load. No driver is to blame for either.
import { messageOf } from '../support/errors.js';

const DAWN = 'Dawn, which gives Node its WebGPU,';
const WAY_ON = 'The cpu backend works without it.';

/** Read from the binaries of the package `webgpu` 0.6. */
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'It needs macOS 15 or later.',
  linux:
    'It needs x64 or arm64, glibc 2.34 and the libstdc++ of GCC 12 (GLIBCXX 3.4.30) or later. ' +
    'Debian 12 and Ubuntu 22.04 have those, and RHEL 9, Ubuntu 20.04 and Alpine do not.',
  win32: "It needs x64 or arm64, and Microsoft's Visual C++ Redistributable.",
};

export function dawnIsAbsent(): Error {
  return new Error(
    `${DAWN} is not installed. It is the optional package webgpu: ` +
      `add it with "npm install --include=optional". ${WAY_ON}`,
  );
}

export function dawnDidNotLoad(cause: unknown, system = process.platform): Error {
  const needs = NEEDS[system] ?? 'It is built for Linux, macOS and Windows only.';
  // The lines that follow are a stack of modules, or of the places that were tried.
  const reason = messageOf(cause).split('\n')[0].trim().replace(/\.$/, '');
  return new Error(`${DAWN} did not load. ${needs} ${WAY_ON} The system said: ${reason}.`, {
    cause,
  });
}
