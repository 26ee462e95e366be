package sparkrpca.jobs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as one Parquet file. Each task writes its part under a name that follows from its
 * input, so a task that runs twice replaces its file, and no commit protocol or rename is needed.
 */
final class ParquetFile<T> {
  private final MessageType schema;
  private final BiConsumer<T, Fields> layout;

  /** {@code layout} gives a record's fields in the schema's order. */
  ParquetFile(String schema, BiConsumer<T, Fields> layout) {
    this.schema = MessageTypeParser.parseMessageType(schema);
    this.layout = layout;
  }

  void write(OutputFolder out, String path, List<T> records) {
    out.storage().write(out.path(path), file -> write(records, file));
  }

  private void write(List<T> records, OutputStream out) throws IOException {
    try (ParquetWriter<T> writer =
        new Builder(new StreamFile(out))
            .withConf(new Configuration(/* loadDefaults= */ false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      for (T record : records) {
        writer.write(record);
      }
    }
  }

  /** The fields of a record, or of a group in it, by name. */
  record Fields(RecordConsumer consumer, GroupType type) {
    Fields put(String name, String value) {
      return field(name, () -> consumer.addBinary(Binary.fromString(value)));
    }

    Fields put(String name, int value) {
      return field(name, () -> consumer.addInteger(value));
    }

    Fields put(String name, long value) {
      return field(name, () -> consumer.addLong(value));
    }

    Fields put(String name, boolean value) {
      return field(name, () -> consumer.addBoolean(value));
    }

    /** NaN leaves an optional field null. */
    Fields put(String name, double value) {
      return Double.isNaN(value) ? this : field(name, () -> consumer.addDouble(value));
    }

    /** Puts a list of groups, in the three levels that Parquet prescribes. */
    <E> Fields putList(String name, List<E> elements, BiConsumer<E, Fields> layout) {
      List<Consumer<Fields>> entries =
          elements.stream()
              .<Consumer<Fields>>map(
                  element ->
                      entry -> entry.groups("element", List.of(to -> layout.accept(element, to))))
              .toList();
      return groups(name, List.of(list -> list.groups("list", entries)));
    }

    private Fields groups(String name, List<Consumer<Fields>> contents) {
      Fields inner = new Fields(consumer, type.getType(name).asGroupType());
      Runnable write =
          () -> {
            for (Consumer<Fields> content : contents) {
              consumer.startGroup();
              content.accept(inner);
              consumer.endGroup();
            }
          };
      return contents.isEmpty() ? this : field(name, write);
    }

    private Fields field(String name, Runnable value) {
      int index = type.getFieldIndex(name);
      consumer.startField(name, index);
      value.run();
      consumer.endField(name, index);
      return this;
    }
  }

  private final class Support extends WriteSupport<T> {
    private @Nullable RecordConsumer consumer;

    @Override
    @SuppressWarnings("deprecation") // Parquet still requires this method.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(T record) {
      RecordConsumer to = Objects.requireNonNull(consumer);
      to.startMessage();
      layout.accept(record, new Fields(to, schema));
      to.endMessage();
    }
  }

  private final class Builder extends ParquetWriter.Builder<T, Builder> {
    Builder(OutputFile file) {
      super(file);
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Parquet still requires this method.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return new Support();
    }
  }

  /** A stream as Parquet wants it: one that counts its bytes. It leaves the stream open. */
  private static final class StreamFile extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    StreamFile(OutputStream out) {
      this.out = out;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      out.write(bytes, offset, count);
      position += count;
    }
  }
}
