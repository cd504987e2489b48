// What the names of columns say. Words are matched whole: `classifier_2` is no `class`.

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(' '));
}

/** `isFraud`, `is_fraud` and `Is fraud?` all give "is" and "fraud". */
export function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ');
  return spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

const OUTPUT = wordSet(
  'pred preds predict predicted prediction predictions ypred yhat hat score scores prob probs proba ' +
    'probability logit logits conf confidence oof vote call decision output estimate forecast ' +
    'model classifier detector pseudo',
);
const TARGET_NAMES = wordSet(
  'label labels class target targets expected truth verdict outcome y ytrue ytest yval yvalid ytrain ' +
    'yactual yobs truey true gt gold groundtruth actual actuals observed obs truelabel trueclass',
);
const TARGET_WORDS = wordSet('label labels class target truth gt gold actual true outcome');
/** A feature that is made from the target, or one that only sounds like it. */
const DERIVED = wordSet('weight count enc encoded encoding mean rate lag len length size port');
const EVENTS = wordSet(
  'fraud fraudulent spam malicious malware phishing attack intrusion anomaly anomalous outlier ' +
    'webshell default defaulted churn churned survived died death relevant relevance rel click clicked ' +
    'converted diagnosis disease cancer malignant pathogenic toxic duplicate match genuine signal response',
);
const QUANTITIES = wordSet(
  'price saleprice sales cost costs charges revenue demand income salary yield rating quality value loss',
);

/** How strongly a name says that its column is the target. */
export const CLAIM = { output: -1, none: 0, question: 1, subject: 2, partly: 3, plain: 4 } as const;

export function claimOf(name: string, twoClasses: boolean): number {
  const words = wordsOf(name);
  if (isOutputName(name)) return CLAIM.output;
  if (TARGET_NAMES.has(words.join(''))) return CLAIM.plain;
  if (words.some((word) => DERIVED.has(word))) return CLAIM.none;
  if (words.some((word) => TARGET_WORDS.has(word))) return CLAIM.partly;
  if (!twoClasses) return QUANTITIES.has(words.at(-1) ?? '') ? CLAIM.subject : CLAIM.none;
  const asks = ['is', 'has', 'was'].includes(words[0]);
  const event = words.slice(asks ? 1 : 0).join('');
  if (EVENTS.has(event) || EVENTS.has(event.replace(/^is/, ''))) return CLAIM.subject;
  return asks ? CLAIM.question : CLAIM.none;
}

/** Whether the name is that of what a model or a detector gave. */
export function isOutputName(name: string): boolean {
  return wordsOf(name).some((word) => OUTPUT.has(word));
}
