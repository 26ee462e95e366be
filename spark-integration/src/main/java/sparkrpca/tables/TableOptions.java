package sparkrpca.tables;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * What a user says about a table. Whatever is null is found from the file.
 *
 * @param encoding of text
 * @param delimiter between cells; a space stands for any run of blanks
 * @param decimal the decimal mark, a point or a comma
 * @param header whether the columns are named
 * @param sheet of a workbook
 * @param missing further cell texts that mean a missing value
 * @param carry columns to carry through even if they are numeric
 * @param periodic whether a row's place matters, so that a blank line in a lone column is a gap
 */
@Internal
public record TableOptions(
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Boolean header,
    @Nullable String sheet,
    Set<String> missing,
    Set<String> carry,
    boolean periodic)
    implements Serializable {

  public static final TableOptions DEFAULTS =
      new TableOptions(null, null, null, null, null, Set.of(), Set.of(), false);

  public TableOptions {
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw new IllegalArgumentException(
          "the decimal mark is '" + decimal + "'; it must be . or ,");
    }
    if (encoding != null && !Charset.isSupported(encoding)) {
      throw new IllegalArgumentException(
          "there is no encoding '" + encoding + "'; try UTF-8, UTF-16 or windows-1252");
    }
  }

  /** The same, with other columns to carry. */
  public TableOptions withCarry(Collection<String> columns) {
    return new TableOptions(
        encoding,
        delimiter,
        decimal,
        header,
        sheet,
        missing,
        new LinkedHashSet<>(columns),
        periodic);
  }

  /** The numbers that stand for a missing value, however a cell spells them. */
  public double[] sentinels() {
    return missing.stream()
        .mapToDouble(text -> Numerals.parse(text, decimal == null ? '.' : decimal))
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }
}
