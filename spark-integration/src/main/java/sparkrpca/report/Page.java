package sparkrpca.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A report as one file that opens offline. Users' text travels only in a JSON block, and the
 * scripts put it on the page as text.
 */
final class Page {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/";

  private Page() {}

  /** The page that this script draws from this data. */
  static byte[] render(String script, Map<String, ?> data) {
    return render(List.of(script), data);
  }

  /** As above, from several scripts and style sheets. */
  static byte[] render(List<String> resources, Map<String, ?> data) {
    try {
      // No "<" may remain, or a name could close the block.
      String json = new ObjectMapper().writeValueAsString(data).replace("<", "\\u003c");
      String charts =
          "/* uPlot\n"
              + text(CHARTS + "LICENSE")
              + "*/\n"
              + text(CHARTS + "dist/uPlot.iife.min.js");
      return text("page.html")
          .formatted(
              text(CHARTS + "dist/uPlot.min.css") + text("page.css") + joined(resources, ".css"),
              json,
              charts,
              text("page.js") + joined(resources, ".js"))
          .getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** JSON has no NaN. */
  static @Nullable Double orNull(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static String joined(List<String> resources, String extension) throws IOException {
    StringBuilder all = new StringBuilder();
    for (String resource : resources) {
      all.append(resource.endsWith(extension) ? text(resource) : "");
    }
    return all.toString();
  }

  private static String text(String resource) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(Page.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
