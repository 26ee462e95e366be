package sparkrpca.tables.lines;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;
import sparkrpca.tables.TableOptions;

/** A text file's characters, through gzip if need be. */
record TextSource(Storage storage, String path, String encoding) implements LineSource {
  /** What text that is not Unicode is taken to be. */
  private static final String LEGACY = "windows-1252";

  private static final int HEAD = 512;

  /** Finds the encoding from a byte-order mark or zero bytes, else by whether UTF-8 fits. */
  static TextSource of(Storage storage, String path, @Nullable String encoding) {
    TextSource utf8 = new TextSource(storage, path, UTF_8.name());
    String head = utf8.head();
    String known = encoding != null ? encoding : marked(head);
    if (known != null) {
      return new TextSource(storage, path, known);
    }
    try (Reader reader = utf8.open()) {
      reader.transferTo(Writer.nullWriter());
      return utf8;
    } catch (CharacterCodingException e) {
      return new TextSource(storage, path, LEGACY);
    } catch (IOException e) {
      throw utf8.unreadable(e);
    }
  }

  /** A file's first bytes, one to a character. */
  static String head(Storage storage, String path) {
    return new TextSource(storage, path, UTF_8.name()).head();
  }

  @Override
  public TextLayout layout(TableOptions options) {
    Character given = options.delimiter();
    return TextLayout.of(this, given != null ? given : Delimiters.find(this), options);
  }

  @Override
  public Lines lines(char delimiter) {
    return lines(delimiter, Lines.Mark.START);
  }

  @Override
  public Lines lines(char delimiter, Lines.Mark from) {
    return new DelimitedLines(this, delimiter, from);
  }

  @Override
  public Map<String, Object> format() {
    Map<String, Object> format = new LinkedHashMap<>();
    format.put("type", "text");
    format.put("encoding", encoding);
    return format;
  }

  @Override
  public List<String> notes(TableOptions options) {
    return options.encoding() == null && encoding.equals(LEGACY)
        ? List.of("The text is not UTF-8 and was read as " + LEGACY + "; --encoding names another.")
        : List.of();
  }

  /** The text, refusing bytes that are not of the encoding. */
  BufferedReader open() throws IOException {
    return open(0);
  }

  /** The same from a byte on, which must be 0 unless the text {@link #isSeekable}. */
  BufferedReader open(long from) throws IOException {
    InputStream in = from == 0 ? bytes() : stored(from);
    return new BufferedReader(new InputStreamReader(in, Charset.forName(encoding).newDecoder()));
  }

  boolean isUtf8() {
    return Charset.forName(encoding).equals(UTF_8);
  }

  /**
   * Whether characters tell their place in the file: it is not zipped, and they have known sizes.
   */
  boolean isSeekable() throws IOException {
    Charset charset = Charset.forName(encoding);
    try (InputStream in = bytes()) {
      return !(in instanceof GZIPInputStream)
          && (isUtf8() || (charset.canEncode() && charset.newEncoder().maxBytesPerChar() == 1));
    }
  }

  InputException unreadable(IOException e) {
    return new InputException(
        e instanceof CharacterCodingException
            ? path + " is not " + encoding + " text; if it is a table, name its --encoding"
            : "cannot read " + path + ": " + Storage.reason(e),
        e);
  }

  private static @Nullable String marked(String head) {
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return "UTF-32";
    } else if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return "UTF-16";
    } else if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8.name();
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * 8 <= head.length()) {
      return null;
    }
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
  }

  private String head() {
    try (InputStream in = bytes()) {
      return new String(in.readNBytes(HEAD), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private InputStream stored(long from) {
    return new BufferedInputStream(new Sequential(storage.open(path), from), 1 << 16);
  }

  private InputStream bytes() throws IOException {
    InputStream in = stored(0);
    try {
      in.mark(2);
      boolean zipped = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      in.reset();
      return zipped ? new GZIPInputStream(in) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static final class Sequential extends InputStream {
    private final Source source;
    private long position;

    Sequential(Source source, long position) {
      this.position = position;
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int count) throws IOException {
      int read = source.read(position, buffer, offset, count);
      position += Math.max(0, read);
      return read;
    }

    /** GZIPInputStream looks for a further member only if this says that there is more. */
    @Override
    public int available() throws IOException {
      return (int) Math.min(Integer.MAX_VALUE, source.length() - position);
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
