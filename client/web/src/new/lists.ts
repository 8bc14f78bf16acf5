/** Lists as people type them. Much of the world writes a half as 0,5, so a comma between two digits is in doubt. */

const SURE_SEPARATOR = /[;[\]]|(?<!\d),|,(?!\d)/;

/** Whether `piece`, in which each comma stands between two digits, can only be several numbers. */
function isSeveral(piece: string): boolean {
  const parts = piece.split(",");
  const hasThousands = parts.some((part, index) => index > 0 && /^0\d/.test(part));
  if (hasThousands || /\d\s+[+-]?\d/.test(piece)) return false;
  return parts.length > 2 || parts.every((part) => part.includes("."));
}

/** What may be one number with a decimal comma stays one entry, for `commaDoubt` to find. */
export const splitNumbers = (text: string): string[] =>
  text.split(SURE_SEPARATOR).flatMap((piece) => (isSeveral(piece) ? piece.split(",") : piece));

/** Why a typed list cannot be read, in words that follow its key. */
export function commaDoubt(entries: string[]): string | undefined {
  const entry = entries.find((text) => text.includes(","))?.trim();
  return entry && `has "${entry}", which may be one number or two; write a decimal point, or a space after the comma`;
}
