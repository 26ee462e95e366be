package sparkrpca.tables.lines;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;
import sparkrpca.tables.TableOptions;

/** A file that gives lines of cells, as often as it is asked, on the driver or in a task. */
@Internal
public interface LineSource extends Serializable {
  /** The delimiter of a source whose cells come apart already, with a point as the decimal mark. */
  char NO_DELIMITER = 0;

  /** Tells a workbook, JSON lines and delimited text by their content, whatever the name says. */
  static LineSource of(Storage storage, String path, TableOptions options) {
    if (Workbook.isWorkbook(storage, path)) {
      return Workbook.of(storage, path, options.sheet());
    } else if (options.sheet() != null) {
      throw new IllegalArgumentException("--sheet is for .xlsx, and " + path + " is no workbook");
    }
    TextSource text = TextSource.of(storage, path, options.encoding());
    return JsonLines.isJson(text) ? JsonLines.of(text) : text;
  }

  String path();

  TextLayout layout(TableOptions options);

  Lines lines(char delimiter);

  /** The lines from the start, or from a {@link Lines#mark} of this source. */
  default Lines lines(char delimiter, Lines.Mark from) {
    return lines(delimiter);
  }

  /** What kind of file it is, for the summary. */
  Map<String, Object> format();

  /** What was assumed in opening it, in words. */
  List<String> notes(TableOptions options);
}
