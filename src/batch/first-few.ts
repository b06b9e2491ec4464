/** A list for a message, such as `a, b, c, d, e and 7 more`. */
export function firstFew(items: readonly string[], separator = ', ', most = 5): string {
  const shown = items.slice(0, most).join(separator);
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
