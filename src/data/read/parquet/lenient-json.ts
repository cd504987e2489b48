/** Parses JSON as Python writes it, with NaN and Infinity as bare words. Those become text. */
export function parseLenientJson(text: string): unknown {
  const strict = text.replace(/"(?:[^"\\]|\\.)*"|NaN|-?Infinity/g, (token) =>
    token.startsWith('"') ? token : `"${token}"`,
  );
  try {
    return JSON.parse(strict);
  } catch {
    // Parquet does not check what is called JSON, and other readers give it as text.
    return text;
  }
}
