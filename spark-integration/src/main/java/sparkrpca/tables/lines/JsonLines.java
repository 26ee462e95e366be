package sparkrpca.tables.lines;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.tables.TableOptions;

/**
 * JSON objects, one after another or in one array, as rows. A nested field is a column named by its
 * path, such as {@code cpu.user} or {@code load.0}.
 *
 * @param fields the columns, in the order in which they first appear
 */
record JsonLines(TextSource text, List<String> fields) implements LineSource {
  /** Every row is as wide as all rows' fields together, so stray names could fill any disk. */
  private static final int MOST_FIELDS = 16_384;

  private static final int DEEPEST = 32;
  private static final int LONGEST_STRING = 1 << 20;

  /** Of a field's whole path, which is repeated for every member under it. */
  private static final int LONGEST_NAME = 1000;

  private static final int HEAD = 256;
  private static final Pattern OPENING =
      Pattern.compile("\ufeff?(\\s|(//|#|```).*+)*+(\\[\\s*)?\\{\\s*[\"}]");

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxStringLength(LONGEST_STRING)
                  .build())
          .build();

  static boolean isJson(TextSource text) {
    try (Reader reader = text.open()) {
      char[] head = new char[HEAD];
      return OPENING.matcher(new String(head, 0, Math.max(0, reader.read(head)))).lookingAt();
    } catch (IOException e) {
      throw text.unreadable(e);
    }
  }

  /** Reads the whole file for the names of its fields. */
  static JsonLines of(TextSource text) {
    Set<String> fields = new LinkedHashSet<>();
    try (Records records = new Records(text)) {
      for (Map<String, String> row = records.next(); row != null; row = records.next()) {
        fields.addAll(row.keySet());
        records.checkFields(fields.size());
      }
    }
    if (fields.isEmpty()) {
      throw new InputException(text.path() + " is empty");
    }
    return new JsonLines(text, List.copyOf(fields));
  }

  @Override
  public String path() {
    return text.path();
  }

  @Override
  public TextLayout layout(TableOptions options) {
    return TextLayout.named(fields);
  }

  @Override
  public Lines lines(char delimiter) {
    Records records = new Records(text);
    return new Lines() {
      @Override
      public @Nullable Line next() {
        Map<String, String> row = records.next();
        return row == null
            ? null
            : new Line(records.line, fields.stream().map(f -> row.getOrDefault(f, "")).toList());
      }

      @Override
      public void close() {
        records.close();
      }
    };
  }

  @Override
  public Map<String, Object> format() {
    Map<String, Object> format = text.format();
    format.put("type", "json");
    return format;
  }

  @Override
  public List<String> notes(TableOptions options) {
    return text.notes(options);
  }

  /** Turns the lines of a Markdown fence into comments. No line of JSON starts with a backtick. */
  private static final class Unfenced extends FilterReader {
    private char last = '\n';

    Unfenced(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      for (int i = offset; i < offset + count; i++) {
        buffer[i] = last == '\n' && buffer[i] == '`' ? '#' : buffer[i];
        last = buffer[i];
      }
      return count;
    }
  }

  /** One pass over the objects. */
  private static final class Records implements AutoCloseable {
    private final TextSource text;
    private final JsonParser parser;

    /** Where the latest object starts. */
    private long line = 1;

    Records(TextSource text) {
      this.text = text;
      try {
        Reader reader = text.open();
        reader.mark(1);
        if (reader.read() != '\ufeff') {
          reader.reset();
        }
        parser = JSON.createParser(new Unfenced(reader));
      } catch (IOException e) {
        throw text.unreadable(e);
      }
    }

    /** The next object's cells by column, or null at the end. */
    @Nullable Map<String, String> next() {
      boolean inside = false;
      try {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
          token = parser.nextToken();
        }
        if (token == null) {
          return null;
        }
        line = parser.currentTokenLocation().getLineNr();
        if (token != JsonToken.START_OBJECT) {
          throw refusal("is no JSON object; each row must be one, as in {\"cpu\": 0.5}");
        }
        inside = true;
        Map<String, String> row = new LinkedHashMap<>();
        flatten("", row);
        return row;
      } catch (StreamConstraintsException e) {
        throw refusal(
            "is past a limit: JSON may nest %s deep, and a text may have %s characters"
                .formatted(DEEPEST, LONGEST_STRING));
      } catch (JacksonException e) {
        line = inside ? line : parser.currentLocation().getLineNr();
        throw refusal("is not valid JSON, or is cut off; correct or remove it");
      } catch (IOException e) {
        throw text.unreadable(e);
      }
    }

    /** Adds the members of the object or array that has just been opened. */
    private void flatten(String prefix, Map<String, String> row) throws IOException {
      int index = 0;
      for (JsonToken token = parser.nextToken();
          !token.isStructEnd();
          token = parser.nextToken(), index++) {
        boolean named = token == JsonToken.FIELD_NAME;
        String name = prefix + (named ? parser.currentName() : Integer.toString(index));
        if (name.length() > LONGEST_NAME) {
          throw refusal("has a field whose name is longer than " + LONGEST_NAME + " characters");
        }
        JsonToken value = named ? parser.nextToken() : token;
        if (value.isStructStart()) {
          flatten(name + ".", row);
        } else {
          row.put(name, value == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
          checkFields(row.size());
        }
      }
    }

    void checkFields(int count) {
      if (count > MOST_FIELDS) {
        throw refusal(
            "brings the fields past %s, the most that JSON may have; give each row an object of its own"
                .formatted(MOST_FIELDS));
      }
    }

    private InputException refusal(String fault) {
      return new InputException("line " + line + " of " + text.path() + " " + fault);
    }

    @Override
    public void close() {
      try {
        parser.close();
      } catch (IOException e) {
        throw text.unreadable(e);
      }
    }
  }
}
