package sparkrpca.codec.video;

import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.codec.video.VideoIndex.Order;
import sparkrpca.codec.video.VideoIndex.Place;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/**
 * Brings a demuxer to a video's keyframes at the same cost anywhere, from the places that the scan
 * noted. FFmpeg alone would read a file without an index from its start. Where a seek ends is
 * checked, and if it is wrong the packets are counted from the start.
 */
final class Seeker implements AutoCloseable {
  private final Storage storage;
  private final VideoIndex index;
  private @Nullable Demuxer demuxer;

  Seeker(Storage storage, VideoIndex index) {
    this.storage = storage;
    this.index = index;
  }

  /** Where the packet last read is, to come back to it. */
  static Place placeOf(Demuxer demuxer) {
    long pts = demuxer.packet().pts();
    long dts = demuxer.packet().dts();
    long position = demuxer.packet().pos();
    long timestamp = demuxer.isMatroska() || dts == avutil.AV_NOPTS_VALUE ? pts : dts;
    long entry = demuxer.is("mpjpeg") ? demuxer.endOfPrevious() : position;
    if (demuxer.isMatroska() || demuxer.is("avi")) {
      // These are entered at a cluster or a chunk, which FFmpeg notes as it passes.
      AVIndexEntry known = entryAt(demuxer, timestamp);
      entry = known == null ? -1 : known.pos();
    }
    return new Place(demuxer.packets() - 1, position, demuxer.packet().size(), entry, timestamp);
  }

  /** The video before its first packet. A demuxer that was given earlier is closed. */
  Demuxer atStart() {
    Demuxer opened = replace(Demuxer.open(storage, index.path()));
    if (index.timing().order() == Order.HEADERS) {
      opened.orderByHeaders();
    }
    return opened;
  }

  /**
   * The video with a keyframe as the packet last read. A demuxer that was given earlier has moved,
   * or is closed. Only the first one that is given is sure to describe the codec fully.
   */
  Demuxer at(Keyframe key) {
    Demuxer sought = seek(key);
    if (sought != null) {
      return sought;
    }
    Demuxer counting = atStart();
    boolean found = counting.skipTo(key.place().packet());
    if (!found || (index.timing().ordered() && counting.packet().pts() != key.pts())) {
      throw new InputException(index.path() + " changed while it was being read");
    }
    return counting;
  }

  private @Nullable Demuxer seek(Keyframe key) {
    Place place = key.place();
    if (index.firstFragment() >= 0) {
      Source file = storage.open(index.path());
      Source shortened = Fragments.hiding(file, index.firstFragment(), place.entry());
      Demuxer opened =
          replace(Demuxer.openUnindexed(storage, shortened, index.path(), demuxer == null));
      return arrives(opened, key) ? opened : null;
    } else if (key.number() == 0) {
      return null;
    }
    Demuxer moving = demuxer == null ? atStart() : demuxer;
    if (jump(moving, key) && arrives(moving, key)) {
      return moving;
    }
    // Some containers seek inexactly, or by the time of decoding.
    boolean earlier =
        index.timing().stamped()
            && moving.seek(Math.min(place.timestamp(), key.pts()), avformat.AVSEEK_FLAG_BACKWARD);
    return earlier && arrives(moving, key) ? moving : null;
  }

  private boolean jump(Demuxer moving, Keyframe key) {
    Place place = key.place();
    boolean stamped = index.timing().stamped();
    // FFmpeg makes up a raw stream's timestamps by counting, which a jump to a byte would upset.
    boolean byByte =
        moving.is("flv")
            || moving.is("mpegts")
            || (!stamped && (moving.isRaw() || moving.is("mpeg")));
    if (byByte) {
      return place.entry() >= 0 && moving.seek(place.entry(), avformat.AVSEEK_FLAG_BYTE);
    } else if (!moving.isMatroska() && !moving.is("avi") && !moving.isRaw()) {
      return moving.seek(stamped ? key.pts() : place.timestamp(), avformat.AVSEEK_FLAG_BACKWARD);
    }
    if (place.entry() >= 0 && entryAt(moving, place.timestamp()) == null) {
      addEntry(moving, place, place.timestamp());
      if (!moving.is("avi")) {
        // FFmpeg does not trust its last entry, and reads on until it finds another.
        addEntry(moving, place, place.timestamp() + 1);
      }
    }
    return moving.seek(place.timestamp(), avformat.AVSEEK_FLAG_BACKWARD);
  }

  /** Reads on to the keyframe; false if it was overshot. */
  private boolean arrives(Demuxer moving, Keyframe key) {
    Place place = key.place();
    boolean stamped = index.timing().stamped();
    while ((stamped || place.position() >= 0) && moving.read()) {
      long position = moving.packet().pos();
      boolean reached =
          stamped
              ? moving.has(avcodec.AV_PKT_FLAG_KEY) && moving.packet().pts() >= key.pts()
              : position == place.position();
      if (reached) {
        moving.resumeAt(place.packet());
        return moving.packet().size() == place.size()
            && (!index.timing().ordered() || moving.packet().pts() == key.pts());
      } else if (place.position() >= 0 && position > place.position()) {
        return false;
      }
    }
    return false;
  }

  private static @Nullable AVIndexEntry entryAt(Demuxer demuxer, long timestamp) {
    AVIndexEntry entry =
        avformat.avformat_index_get_entry_from_timestamp(
            demuxer.video(), timestamp, avformat.AVSEEK_FLAG_BACKWARD);
    return entry == null || entry.isNull() || entry.timestamp() != timestamp ? null : entry;
  }

  private static void addEntry(Demuxer demuxer, Place place, long timestamp) {
    avformat.av_add_index_entry(
        demuxer.video(), place.entry(), timestamp, place.size(), 0, AVIndexEntry.AVINDEX_KEYFRAME);
  }

  private Demuxer replace(Demuxer opened) {
    close();
    demuxer = opened;
    return opened;
  }

  @Override
  public void close() {
    if (demuxer != null) {
      demuxer.close();
      demuxer = null;
    }
  }
}
