package sparkrpca.vision;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import sparkrpca.StoredFiles;

/** Writes the state that {@link SeparatorTest} opens. Only {@code dev/make-fixtures} runs it. */
class SeparatorFixture {
  @Test
  void write() throws IOException {
    Separator separator = new Separator(SeparatorSettings.DEFAULTS.withWorkingSize(32));
    SeparatorTest.crossing(40).frames().subList(0, 39).forEach(separator::next);
    StoredFiles.write("separator.state", separator.save());
  }
}
