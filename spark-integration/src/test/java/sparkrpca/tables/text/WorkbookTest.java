package sparkrpca.tables.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.storage.Storage;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;

class WorkbookTest {
  private static final String NOTES =
      "<row r='1'><c r='A1' t='inlineStr'><is><t>n</t></is></c></row><row r='2'><c r='A2'><v>7</v></c></row>";

  /** A title, then a table from B3 with dates, a formula, an error and cells that are left out. */
  private static final String DATA =
      """
      <row r='1'><c r='B1' t='inlineStr'><is><t>Load in March</t></is></c></row>
      <row r='3'><c r='B3' t='s'><v>0</v></c><c r='C3' t='s'><v>1</v></c><c r='D3' t='s'><v>2</v></c></row>
      <row r='4'><c r='B4' s='1'><v>45727.29166666</v></c><c r='C4' s='2'><v>987</v></c><c r='D4'><v>1E-3</v></c></row>
      <row r='5'><c r='B5' s='1'><v>45727.33333333</v></c><c r='C5'><f>1+0.234</f><v>1.234</v></c></row>
      <row r='6'><c r='B6' s='1'><v>45728</v></c><c r='C6' t='e'><v>#DIV/0!</v></c><c r='D6'><v>4</v></c></row>
      """;

  @TempDir Path folder;

  @Test
  void theSheetWithTheNumbersIsReadWithItsDatesFormulasAndGaps() throws IOException {
    Table table = open(workbook(DATA), null);

    assertThat(table.numericColumns()).containsExactly("cpu", "load");
    assertThat(Arrays.deepToString(TextTableTest.values(table)))
        .isEqualTo("[[987.0, 0.001], [1.234, NaN], [NaN, 4.0]]");
    assertThat(table.head(9).stream().map(row -> row.labels()[0]))
        .containsExactly("2025-03-11 07:00:00", "2025-03-11 08:00:00", "2025-03-12 00:00:00");
    assertThat(table.notes()).anyMatch(note -> note.contains("'Data' was read, and not 'Notes'"));
  }

  @Test
  void aSheetCanBeNamed() throws IOException {
    assertThat(open(workbook(DATA), "Notes").numericColumns()).containsExactly("n");
    assertThatThrownBy(() -> open(workbook(DATA), "Other"))
        .hasMessageEndingWith("has no sheet 'Other'; its sheets are 'Notes', 'Data'");
  }

  @Test
  void aZipBombIsRefusedWhateverSizeItClaims() throws IOException {
    byte[] bomb = workbook(DATA + " ".repeat(40 << 20));
    assertThatThrownBy(() -> open(bomb, null)).hasMessageContaining("unpacks to more than 32 MB");

    ByteBuffer fields = ByteBuffer.wrap(bomb).order(ByteOrder.LITTLE_ENDIAN);
    int understated = 0;
    for (int at = 0; at < bomb.length - Integer.BYTES; at++) {
      if (fields.getInt(at) >> 16 == 40 << 4) {
        fields.putInt(at, 1000);
        understated++;
      }
    }
    assertThat(understated).isPositive();
    assertThatThrownBy(() -> open(bomb, null)).hasMessageContaining("unpacks to more than 32 MB");
  }

  @Test
  void damagedWorkbooksAreReadOrRefusedPlainly() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      char[] sheet = DATA.toCharArray();
      sheet[random.nextInt(sheet.length)] = "<>'/9-Zdse".charAt(random.nextInt(10));
      byte[] bytes = workbook(new String(sheet));
      try {
        TextTableTest.values(open(trial % 10 == 0 ? Arrays.copyOf(bytes, 9 + trial) : bytes, null));
      } catch (InputException e) {
        assertThat(e.getMessage()).contains("book.xlsx").doesNotContain("Exception", "\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 149);
  }

  private Table open(byte[] bytes, String sheet) throws IOException {
    return new TextTable(
        new Storage(new Configuration(false)),
        Files.write(folder.resolve("book.xlsx"), bytes).toString(),
        new TableOptions(null, null, null, null, sheet, Set.of(), Set.of(), false),
        SharedSpark::session);
  }

  private static byte[] workbook(String rows) throws IOException {
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put(
        "[Content_Types].xml",
        """
        <Types><Override PartName='/xl/workbook.xml' ContentType='%1$s.sheet.main+xml'/>
        <Override PartName='/xl/styles.xml' ContentType='%1$s.styles+xml'/>
        <Override PartName='/xl/sharedStrings.xml' ContentType='%1$s.sharedStrings+xml'/></Types>
        """
            .formatted(type));
    parts.put(
        "xl/workbook.xml",
        """
        <workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>
        <sheets><sheet name='Notes' r:id='a'/><sheet name='Data' r:id='b'/></sheets></workbook>
        """);
    parts.put(
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='a' Target='a.xml'/><Relationship Id='b' Target='b.xml'/></Relationships>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0 "days"'/></numFmts>
        <cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>
        """);
    parts.put(
        "xl/sharedStrings.xml",
        "<sst><si><t>when</t></si><si><t>cpu</t></si><si><t>load</t></si></sst>");
    parts.put("xl/a.xml", "<worksheet><sheetData>" + NOTES + "</sheetData></worksheet>");
    parts.put("xl/b.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
