package sparkrpca.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.QuotaFileSystem;

class StorageTest {
  private final Storage storage = new Storage(QuotaFileSystem.register(new Configuration()));
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "file:", "file://", "quota:"})
  void awkwardNamesAreWrittenListedAndRead(String scheme) {
    String root = storage.qualify(scheme + folder + "/été [1] 100%20");
    String file = Storage.child(root, "a b%.png");
    storage.write(file, new byte[] {1});
    storage.write(file, new byte[] {2, 3});
    assertThat(storage.list(root)).extracting(Entry::name).containsExactly("a b%.png");
    assertThat(storage.read(file)).containsExactly(2, 3);
    assertThat(storage.match(root)).extracting(Entry::path).containsExactly(root);
    assertThat(storage.match(root + "/*.{jpg,png}")).extracting(Entry::path).containsExactly(file);
  }

  @Test
  void anEscapedFileUriFindsItsFile() throws IOException {
    Path file = Files.createFile(folder.resolve("a b.mp4"));
    assertThat(storage.qualify(file.toUri().toString())).isEqualTo(file.toString());
  }

  @Test
  void aFailedWriteKeepsTheOldFileAndLeavesNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("kept"), "old");
    assertThatThrownBy(
            () ->
                storage.write(
                    file.toString(),
                    out -> {
                      out.write(new byte[1 << 17]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessage("cannot write " + file + ": No space left on device");
    assertThat(folder.toFile().list()).containsExactly("kept");
    assertThat(file).hasContent("old");
  }

  @Test
  void aLinkBackUpTheTreeIsNotListed() throws IOException {
    Files.createSymbolicLink(folder.resolve("loop"), folder);
    assertThat(storage.list(folder.toString())).isEmpty();
  }

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers() {
    assertThat(
            Csv.line(
                Arrays.asList(
                    "=cmd()", "@a", "-2", -1.5, "-2+3", "a,\"b\"", null, Double.NaN, 1e7)))
        .isEqualTo("'=cmd(),'@a,-2,-1.5,'-2+3,\"a,\"\"b\"\"\",,,10000000\n");
  }
}
