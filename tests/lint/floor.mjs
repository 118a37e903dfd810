// The oldest browsers that a site must work in, and what MDN's data says that they have.
import data from "@mdn/browser-compat-data" with { type: "json" };

export const features = data;

const FLOOR = { chrome: 86, safari: 15, firefox: 128 };

/** Whether a feature works in this version, under this prefix and with no flag set. */
function works(statement, version, prefix) {
  const number = (text) => Number.parseFloat(String(text).replace("≤", ""));
  const isPlain = !statement.flags && !statement.alternative_name;
  const isRemoved = number(statement.version_removed) <= version;
  const isAdded = number(statement.version_added) <= version;
  return isPlain && (statement.prefix ?? "") === prefix && isAdded && !isRemoved;
}

/**
 * The browsers that lack a feature, such as "chrome 86, safari 15". Empty if none does.
 * `prefixes` are those under which the code also asks for it.
 */
export function lacking(feature, prefixes = []) {
  const support = feature?.__compat?.support;
  if (!support) return "";
  const has = ([browser, version]) => {
    const statements = [support[browser]].flat();
    // Where there is a prefixed form, a partial one without the prefix is as good as none.
    const hasPrefixed = statements.some(({ prefix }) => prefix);
    return statements
      .filter((each) => !hasPrefixed || each.prefix || !each.partial_implementation)
      .some((each) => ["", ...prefixes].some((prefix) => works(each, version, prefix)));
  };
  const behind = Object.entries(FLOOR).filter((browser) => !has(browser));
  return behind.map((browser) => browser.join(" ")).join(", ");
}
