package sparkrpca.codec.image;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Which pages of a microscope's TIFF are which channel, slice and time, from the description that
 * ImageJ or an OME writer leaves in its first page.
 *
 * @param planes in no set order
 * @param pages how many the file should have
 */
record StackLayout(List<Plane> planes, long pages) {

  private static final Pattern IMAGEJ_COUNT =
      Pattern.compile("(?m)^(images|channels|slices|frames)=([1-9]\\d{0,8})$");

  /** No file has as many; a description that claims more is not believed. */
  private static final int MOST_PLANES = 10_000_000;

  /** Of the planes that a file lacks, this many are listed, so a false claim costs no memory. */
  private static final int MOST_ABSENT = 1 << 16;

  /**
   * One picture of a stack.
   *
   * @param position which of the file's images, such as a well or a stage position
   */
  record Plane(int page, int position, int channel, int slice, int time) {}

  /** How many of each there are, and their letters from the fastest to the slowest. */
  private record Sizes(int channels, int slices, int times, String order) {

    long planes() {
      return (long) Math.min((double) channels * slices * times, Long.MAX_VALUE);
    }

    Plane plane(int page, int position, long index) {
      return new Plane(
          page,
          position,
          (int) (index / stride('C') % channels),
          (int) (index / stride('Z') % slices),
          (int) (index / stride('T') % times));
    }

    long stride(char axis) {
      long stride = 1;
      for (char faster : order.substring(0, Math.max(0, order.indexOf(axis))).toCharArray()) {
        stride *= faster == 'C' ? channels : faster == 'Z' ? slices : faster == 'T' ? times : 1;
      }
      return stride;
    }
  }

  /** The layout that the description of a file of so many pages states; empty if it states none. */
  static Optional<StackLayout> of(String description, long present) {
    List<Plane> planes = new ArrayList<>();
    long most = Math.min(present + MOST_ABSENT, MOST_PLANES);
    long pages = 0;
    if (description.startsWith("ImageJ=")) {
      pages = readImageJ(description, planes, most);
    } else if (description.contains("<OME") || description.contains(":OME")) {
      try {
        pages = readOme(description, planes, most);
      } catch (XMLStreamException | NumberFormatException damaged) {
        planes.clear();
      }
    }
    return planes.isEmpty() ? Optional.empty() : Optional.of(new StackLayout(planes, pages));
  }

  /**
   * The pages of each sequence in order, by what ends its name, such as {@code _z3_c1}. A stack of
   * one time runs through its slices, or failing those its channels, as programs that know nothing
   * of the axes write it.
   *
   * @param present how many pages the file really has
   */
  Map<String, int[]> series(int present) {
    boolean byTime = varies(Plane::time);
    boolean bySlice = !byTime && varies(Plane::slice);
    boolean positions = varies(Plane::position) && (byTime || bySlice || varies(Plane::channel));
    boolean slices = byTime && varies(Plane::slice);
    boolean channels = (byTime || bySlice) && varies(Plane::channel);
    Map<String, IntStream.Builder> builders = new LinkedHashMap<>();
    planes.stream()
        .filter(plane -> plane.page < present)
        .sorted(
            Comparator.comparingInt(Plane::position)
                .thenComparingInt(Plane::time)
                .thenComparingInt(Plane::slice)
                .thenComparingInt(Plane::channel))
        .forEach(
            plane -> {
              String name =
                  (positions ? "_p" + (plane.position + 1) : "")
                      + (slices ? "_z" + (plane.slice + 1) : "")
                      + (channels ? "_c" + (plane.channel + 1) : "");
              builders.computeIfAbsent(name, key -> IntStream.builder()).add(plane.page);
            });
    Map<String, int[]> series = new LinkedHashMap<>();
    builders.forEach((name, builder) -> series.put(name, builder.build().toArray()));
    return series;
  }

  /** Whether it accounts for the file's pages. A program may have added some without saying so. */
  boolean covers(int present) {
    return pages >= present;
  }

  private boolean varies(ToIntFunction<Plane> axis) {
    return planes.stream().mapToInt(axis).distinct().limit(2).count() > 1;
  }

  /** Lists no more than the most planes, and returns how many pages are stated. */
  private static long readImageJ(String description, List<Plane> planes, long most) {
    Map<String, Integer> counts = new HashMap<>();
    IMAGEJ_COUNT
        .matcher(description)
        .results()
        .forEach(m -> counts.put(m.group(1), Integer.parseInt(m.group(2))));
    int images = counts.getOrDefault("images", 1);
    Sizes sizes =
        new Sizes(
            counts.getOrDefault("channels", 1),
            counts.getOrDefault("slices", 1),
            counts.getOrDefault("frames", 1),
            "CZT");
    if (sizes.planes() != images) {
      sizes = new Sizes(1, 1, images, "CZT");
    }
    // Programs that add pages to ImageJ's single picture keep its description.
    for (int page = 0;
        images > 1 && images <= MOST_PLANES && page < Math.min(images, most);
        page++) {
      planes.add(sizes.plane(page, 0, page));
    }
    return images;
  }

  /** As {@link #readImageJ}. */
  private static long readOme(String description, List<Plane> planes, long most)
      throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(description.trim()));
    String self = null;
    Sizes sizes = new Sizes(1, 1, 1, "CZT");
    int stated = 1;
    int position = -1;
    int before = 0;
    long pages = 0;
    long pagesBefore = 0;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamReader.START_ELEMENT) {
        continue;
      }
      switch (xml.getLocalName()) {
        case "OME" -> self = xml.getAttributeValue(null, "UUID");
        case "Pixels" -> {
          position++;
          stated = size(xml, "SizeC");
          String order = String.valueOf(xml.getAttributeValue(null, "DimensionOrder"));
          sizes = new Sizes(stated, size(xml, "SizeZ"), size(xml, "SizeT"), order);
        }
        case "Channel" -> {
          // Red, green and blue count as three channels, but share a page.
          int channels = Math.max(1, stated / size(xml, "SamplesPerPixel"));
          sizes = new Sizes(channels, sizes.slices, sizes.times, sizes.order);
        }
        case "TiffData" -> {
          before = planes.size();
          pagesBefore = pages;
          pages = Math.max(pages, readTiffData(xml, sizes, position, planes, most));
        }
        case "UUID" -> {
          // A set of files repeats one description, in which each plane names its file.
          if (self != null && !xml.getElementText().strip().equals(self)) {
            planes.subList(before, planes.size()).clear();
            pages = pagesBefore;
          }
        }
        default -> {}
      }
    }
    return pages;
  }

  /** Returns the page after its last. */
  private static long readTiffData(
      XMLStreamReader xml, Sizes sizes, int position, List<Plane> planes, long most) {
    int page = attribute(xml, "IFD", -1);
    long first =
        attribute(xml, "FirstC", 0) * sizes.stride('C')
            + attribute(xml, "FirstZ", 0) * sizes.stride('Z')
            + attribute(xml, "FirstT", 0) * sizes.stride('T');
    long count =
        Math.min(sizes.planes() - first, attribute(xml, "PlaneCount", page < 0 ? MOST_PLANES : 1));
    for (int i = 0; i < count && planes.size() < most; i++) {
      planes.add(sizes.plane(Math.max(0, page) + i, position, first + i));
    }
    return count > 0 ? Math.max(0, page) + count : 0;
  }

  private static int size(XMLStreamReader xml, String name) {
    return Math.max(1, attribute(xml, name, 1));
  }

  private static int attribute(XMLStreamReader xml, String name, int absent) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? absent : Integer.parseInt(value.strip());
  }
}
