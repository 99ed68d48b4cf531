/** Which of the files that a user has chosen make up one recording. */

/** @param {File} file */
export const stem = (file) => file.name.replace(/\.[^.]*$/, '');

/**
 * The two halves of a COMTRADE record may come one after the other, or with its .hdr and .inf, which are not needed.
 * @param {File[]} files
 * @param {File[]} earlier
 */
export function withCompanion(files, earlier) {
  const needed = files.length > 1 ? files.filter((file) => !/\.(hdr|inf)$/i.test(file.name)) : files;
  const both = [...earlier, ...needed];
  const kinds = both
    .map((file) => file.name.slice(-4).toLowerCase())
    .sort()
    .join('');
  if (kinds === '.cfg.dat' && stem(both[0]) === stem(both[1])) return both;
  return needed.length ? needed : files;
}
