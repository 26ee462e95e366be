package sparkrpca.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.ObjectStore;
import sparkrpca.QuotaFileSystem;
import sparkrpca.SharedSpark;

class StorageTest {
  private final Storage storage = new Storage(configuration());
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

  /** No encoding holds half a surrogate pair, as ASCII holds no accent. */
  @Test
  void aNameThatTheLocaleCannotEncodeIsExplained() {
    String path = folder + "/\ud800.png";
    assertThatThrownBy(() -> storage.qualify(path)).hasMessageContainingAll(path, "LC_ALL");
    assertThatThrownBy(() -> storage.read(path)).hasMessageContainingAll(path, "LC_ALL");
  }

  @Test
  void anEscapedFileUriFindsItsFile() throws IOException {
    Path file = Files.createFile(folder.resolve("a b.mp4"));
    assertThat(storage.qualify(file.toUri().toString())).isEqualTo(file.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "quota:", "upload:"})
  void aFailedWriteKeepsTheOldFileAndLeavesNothingElse(String scheme) {
    Path file = folder.resolve("kept");
    storage.write(scheme + file, new byte[] {'a'});
    assertThatThrownBy(
            () ->
                storage.write(
                    scheme + file,
                    out -> {
                      out.write(new byte[1 << 17]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessage("cannot write " + scheme + file + ": No space left on device");
    assertThat(folder.toFile().list()).containsExactly("kept");
    assertThat(file).hasContent("a");
  }

  @Test
  void aStoreKeepsTheFileOfAnEarlierAttemptAndReplacesAnyOther() throws IOException {
    String path = ObjectStore.mount(folder) + "/mask";
    Path file = folder.resolve("mask");
    SharedSpark.storage().write(path, new byte[] {'a'});
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
    SharedSpark.storage().write(path, new byte[] {'a'});
    assertThat(Files.getLastModifiedTime(file).toMillis()).isEqualTo(1000);
    SharedSpark.storage().write(path, new byte[] {'b'});
    assertThat(file).hasContent("b");
    assertThat(folder.toFile().list()).containsExactly("mask");
  }

  @Test
  void linksThatLeadInCirclesEndTheWalk() throws IOException {
    Path a = Files.createDirectory(folder.resolve("a"));
    Path b = Files.createDirectory(folder.resolve("b"));
    Files.createSymbolicLink(a.resolve("up"), folder);
    Files.createSymbolicLink(a.resolve("b"), b);
    Files.createSymbolicLink(b.resolve("a"), a);
    Files.createSymbolicLink(b.resolve("self"), b.resolve("self"));
    assertThat(storage.list(a.toString())).extracting(Entry::name).containsExactly("b");
    assertThat(storage.list(a + "/b")).containsExactly(new Entry(a + "/b/self", false, 0, 0));
  }

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers() {
    assertThat(
            Csv.line(
                Arrays.asList(
                    "=cmd()", "@a", "-2", -1.5, "-2+3", "a,\"b\"", null, Double.NaN, 1e7)))
        .isEqualTo("'=cmd(),'@a,-2,-1.5,'-2+3,\"a,\"\"b\"\"\",,,10000000\n");
  }

  @Test
  void csvKeepsEveryCharacterAndQuotesWhatAReaderWouldSplitOrTrim() {
    assertThat(Csv.line(List.of("#a", " b", "c ", "d e", "f;g", "h\ti", "j\r\nk", "")))
        .isEqualTo("#a,\" b\",\"c \",d e,\"f;g\",\"h\ti\",\"j\r\nk\",\n");
    assertThat(Csv.line(List.of(""))).isEqualTo("\n");
    assertThat(Csv.line(List.of("x".repeat(100_000)))).hasSize(100_001);
    assertThat(Csv.line(Collections.nCopies(10_000, 1))).hasSize(20_000);
  }

  private static Configuration configuration() {
    Configuration configuration = QuotaFileSystem.register(new Configuration());
    configuration.set("fs.upload.impl", UploadStore.class.getName());
    return configuration;
  }
}
