package sparkrpca.codec.video;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/** Lets FFmpeg read one open file of any file system, without ever seeing its name. */
final class SourceIo implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SEEK_CUR = 1;
  private static final int SEEK_END = 2;

  // JavaCPP has only ten slots for each kind of callback, so all files share one pair.
  private static final Map<Long, SourceIo> OPEN = new ConcurrentHashMap<>();
  private static final Read READ = new Read();
  private static final Seek SEEK = new Seek();

  private final String path;
  private final Source source;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final Pointer handle = avutil.av_malloc(1);
  private final AVIOContext context;
  private long position;
  private @Nullable IOException failure;

  SourceIo(Source source, String path) {
    this.source = source;
    this.path = path;
    OPEN.put(handle.address(), this);
    context =
        avformat.avio_alloc_context(
            new BytePointer(avutil.av_malloc(BUFFER_BYTES)),
            BUFFER_BYTES,
            0,
            handle,
            READ,
            null,
            SEEK);
  }

  AVIOContext context() {
    return context;
  }

  /** Throws a failure of the file system, which FFmpeg would pass off as the end of the file. */
  void rethrow() {
    if (failure != null) {
      throw Storage.failure("read", path, failure);
    }
  }

  private int read(BytePointer into, int count) {
    try {
      int read = source.read(position, buffer, 0, Math.min(count, buffer.length));
      if (read <= 0) {
        return avutil.AVERROR_EOF;
      }
      into.put(buffer, 0, read);
      position += read;
      return read;
    } catch (IOException | RuntimeException e) {
      return fail(e);
    }
  }

  private long seek(long offset, int whence) {
    try {
      long target =
          switch (whence & ~avformat.AVSEEK_FORCE) {
            case SEEK_CUR -> position + offset;
            case SEEK_END -> source.length() + offset;
            default -> offset;
          };
      if ((whence & avformat.AVSEEK_SIZE) != 0) {
        return source.length();
      } else if (target < 0) {
        return avutil.AVERROR_INVALIDDATA;
      }
      position = target;
      return position;
    } catch (IOException | RuntimeException e) {
      return fail(e);
    }
  }

  /** An exception must not unwind through FFmpeg's frames. */
  private int fail(Exception e) {
    failure = e instanceof IOException io ? io : new IOException(e);
    return avutil.AVERROR_EXTERNAL;
  }

  @Override
  public void close() {
    // FFmpeg may have swapped the buffer for another, so free the one it holds now.
    avutil.av_free(context.buffer());
    avformat.avio_context_free(context);
    OPEN.remove(handle.address());
    avutil.av_free(handle);
    try {
      source.close();
    } catch (IOException e) {
      throw Storage.failure("close", path, e);
    }
  }

  private static SourceIo of(Pointer handle) {
    return Objects.requireNonNull(OPEN.get(handle.address()));
  }

  private static final class Read extends Read_packet_Pointer_BytePointer_int {
    @Override
    public int call(Pointer handle, BytePointer into, int count) {
      return of(handle).read(into, count);
    }
  }

  private static final class Seek extends Seek_Pointer_long_int {
    @Override
    public long call(Pointer handle, long offset, int whence) {
      return of(handle).seek(offset, whence);
    }
  }
}
