package sparkrpca.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.tracks.Grid;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Blob;

class EventTrackerTest {
  @ParameterizedTest
  @CsvSource({"5, 270, 15, 14", "25, 1080, 345, 16", "10, 720, 180, 36", "30, 360, 25, 28"})
  void aClockIsIgnoredThroughMidnightButSomeoneWhoCrossesItIsNot(
      int rate, int height, int y, int digit) {
    Script script = new Script(200 * rate, rate, height, 1).clock(rate, y, digit);
    assertThat(script.events()).isEmpty();
    assertThat(script.run().ignored().stream())
        .isNotEmpty()
        .allMatch(cell -> Math.abs((cell / Grid.COLUMNS + 0.5) * 360 / Grid.ROWS - y) < digit + 6);

    // The walk ends on the seconds, which must not carry it on.
    List<Event> events =
        script.walk(50 * rate, 56 * rate, 600, 100 + 5.6 * digit, y).run().take().events();
    assertThat(events).singleElement().extracting(Event::kind).isEqualTo(Event.Kind.ACTIVITY);
    assertThat(events.get(0).first().time()).isEqualTo(50);
    assertThat(events.get(0).last().time()).isBetween(56.0, 57.0);
  }

  @ParameterizedTest
  @CsvSource({"10, 270, 1", "25, 720, 2", "15, 1080, 3", "30, 360, 4"})
  void weatherInsectsAndNoiseMakeNoEventAndHideNone(int rate, int height, long seed) {
    int frames = 1500;
    List<Script> scripts =
        List.of(
            new Script(frames, rate, height, seed).rain(6),
            new Script(frames, rate, height, seed).rain(40),
            new Script(frames, rate, height, seed).snow(1),
            new Script(frames, rate, height, seed).snow(25),
            new Script(frames, rate, height, seed).insects(8),
            new Script(frames, rate, height, seed).compressionNoise());
    for (Script script : scripts) {
      String which = "script " + scripts.indexOf(script);
      assertThat(script.events()).as(which).isEmpty();
      List<Event> events = script.walk(700, 760, 30, 610, 200).run().take().events();
      assertThat(events).as(which).hasSize(1);
      assertThat(events.get(0).first().frame())
          .as(which)
          .isBetween(700L - rate / 2, 700L + rate / 2);
      assertThat(events.get(0).last().frame()).as(which).isBetween(760L - rate / 2, 760L + rate);
    }
  }

  @Test
  void aBriefCrossingASlowWalkerAndSomeoneWhoComesStraightOnAreEvents() {
    assertThat(video(100).walk(40, 42, 80, 560, 200).events()).containsExactly("activity 40-42");
    assertThat(video(1600).walk(100, 1500, 300, 360, 200).events())
        .containsExactly("activity 100-1500");
    Script nearing = video(200);
    for (int frame = 50; frame <= 150; frame++) {
      nearing.put(frame, 320, 150 + 0.4 * frame, 0.4 * frame - 10, 1.2 * frame - 30);
    }
    assertThat(nearing.events()).containsExactly("activity 50-150");
  }

  @Test
  void someoneCloseToTheCameraCountsThoughTheirOutlineLurches() {
    Script script = video(100);
    for (int step = 0; step < 20; step++) {
      script.put(40 + step, 120 + 12 * step + 50 * (step % 2), 180, 150, 300);
    }
    assertThat(script.events()).containsExactly("activity 40-59");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 10, 25})
  void someoneWhoLurchesToADeskAndFidgetsThereHidesNeitherThisVisitNorTheNext(int rate) {
    Script script = new Script(900, rate, 360, 1);
    for (int first : List.of(40, 500)) {
      for (int step = 0; step < 300; step++) {
        script.put(first + step, 120 + 12 * Math.min(step, 20) + 50 * (step % 2), 180, 150, 300);
      }
    }
    assertThat(script.events()).containsExactly("activity 40-339", "activity 500-799");
  }

  @ParameterizedTest
  @CsvSource({"8, 0", "-2, 1", "40, -9", "0, 8"})
  void aSteadyPointOfLightIsAnEventWhicheverWayItGoes(int across, int down) {
    Script script = new Script(60, 25, 1080, 1);
    for (int step = 0; step < 20; step++) {
      script.put(20 + step, 200 + step * across / 3.0, 150 + step * down / 3.0, 1, 1);
    }
    assertThat(script.events()).containsExactly("activity 20-39");
  }

  @Test
  void aPauseJoinsAllThatHappensMeanwhileOnlyIfTheThingMovesOnWithinTheHoldTime() {
    assertThat(pausing(1000).walk(1001, 1050, 300, 620, 100).events())
        .containsExactly("activity 50-1050");

    List<Event> events = pausing(2500).run().take().events();
    assertThat(events)
        .map(Event::kind)
        .containsExactly(Event.Kind.STOPPED, Event.Kind.ACTIVITY, Event.Kind.ACTIVITY);
    assertThat(events.get(0).first().frame()).isBetween(97L, 100L);
    assertThat(events.get(0).last().frame() - events.get(0).first().frame())
        .isEqualTo(Script.HOLD_FRAMES + 1);
    assertThat(events.get(1).last().frame()).isEqualTo(events.get(0).first().frame());
    assertThat(events.get(2).first().frame()).isEqualTo(500);
  }

  @Test
  void aThingThatIsLeftAndLaterFetchedHasStoppedBetweenTwoActivities() {
    Script script = video(1200).walk(100, 200, 20, 620, 200).walk(900, 1000, 620, 20, 200);
    for (int frame = 150; frame <= 950; frame++) {
      script.put(frame, 320, 230, 30, 24);
    }
    List<String> events = script.events();
    assertThat(events).hasSize(3).startsWith("activity 100-200").endsWith("activity 900-1000");
    assertThat(events.get(1)).matches("stopped 15\\d-9[45]\\d");
  }

  @Test
  void thingsThatOverlapInTimeAreOneEventWithARowForEachSighting() {
    Findings found =
        video(300).walk(50, 150, 20, 620, 80).walk(120, 220, 620, 20, 280).run().take();
    assertThat(found.events()).hasSize(1);
    Event event = found.events().get(0);
    assertThat(event.objects()).isEqualTo(2);
    assertThat(event.paths()).hasSize(2);
    assertThat(event.paths().get(1).get(0).centreX()).isBetween(619.0, 621.0);
    assertThat(found.sightings()).hasSize(202).allMatch(seen -> seen.event() == event.number());
    assertThat(found.sightings()).filteredOn(seen -> seen.point().track() == 2).hasSize(101);
  }

  @Test
  void amongPhotographsOneAnimalIsAnEventHoweverOftenItComesAndTheInfoStripIsNone() {
    for (double seconds : new double[] {Double.NaN, 300}) {
      Script script = video(60).photographedAt(frame -> frame * seconds);
      List<String> expected = new ArrayList<>();
      for (int frame = 0; frame < 60; frame++) {
        script.put(frame, 200 + frame % 4 * 30, 348, 40 + frame % 3 * 40, 18);
        if (frame % 3 == 0) {
          script.put(frame, 300, 200, 34, 20);
          expected.add("activity " + frame + "-" + frame);
        }
      }
      assertThat(script.events()).isEqualTo(expected);
    }
  }

  @Test
  void burstsOfPhotographsHoursApartAreSeparateEvents() {
    double[] bursts = {0, 4000, 30_000, 31_000};
    Script script = video(12).photographedAt(frame -> bursts[frame / 3] + frame % 3);
    assertThat(script.walk(3, 5, 100, 500, 200).walk(6, 8, 560, 160, 200).events())
        .containsExactly("activity 3-5", "activity 6-8");
  }

  @Test
  void anAnimalThatAmblesThroughManyPhotographsHidesNoLaterOne() {
    Script script = video(60).photographedAt(frame -> frame < 30 ? 2 * frame : 300 * frame);
    script.walk(5, 25, 100, 300, 200).put(40, 500, 150, 34, 20).put(50, 200, 250, 34, 20);
    assertThat(script.events())
        .containsExactly("activity 5-25", "activity 40-40", "activity 50-50");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 10, 25})
  void imagesOfAFilmThatAreNamedByWholeSecondsGiveTheEventsOfTheFilm(int rate) {
    Script script = new Script(30 * rate, rate, 360, 1);
    // One passes behind a post for half a second, and the next pauses for two as the film ends.
    script.walk(4 * rate, 9 * rate, 20, 300, 200).walk(19 * rate / 2, 14 * rate, 330, 600, 200);
    script.walk(22 * rate, 28 * rate, 20, 340, 200).walk(28 * rate + 1, 30 * rate, 340, 340, 200);
    script.put(18 * rate, 400, 100, 34, 20);
    List<String> film = script.events();
    assertThat(film).hasSize(2);
    assertThat(script.photographedAt(frame -> Math.ceil((double) frame / rate)).events())
        .isEqualTo(film);
  }

  @Test
  void aGapOnTheClockEndsAnEventUnlessEveryFrameHasOne() {
    assertThat(walkOnAClock(frame -> 30.0 * frame)).containsExactly("activity 20-80");
    assertThat(walkOnAClock(frame -> frame / 25.0 + (frame < 50 ? 0 : 30)))
        .hasSize(2)
        .startsWith("activity 20-49");
  }

  @Test
  void aFrameRateDoesNotMakeAFilmOfPhotographsAnHourApart() {
    Script script = video(20).filmedAt(frame -> 3600.0 * frame).put(8, 500, 150, 34, 20);
    assertThat(script.events()).containsExactly("activity 8-8");
  }

  @Test
  void aSceneChangeRunsFromWhereItBeganToWhereItWasNoticed() {
    EventTracker tracker = new EventTracker(Script.HOLD_FRAMES);
    for (int frame = 0; frame <= 80; frame++) {
      int lag = frame == 80 ? 3 : Observation.NO_CHANGE;
      tracker.next(
          new Observation(Stamp.of(frame, frame / 10.0), new Picture(64, 48), List.of(), lag));
    }
    Event change = tracker.take().events().get(0);
    assertThat(change.kind()).isEqualTo(Event.Kind.SCENE_CHANGE);
    assertThat(List.of(change.first().time(), change.last().time())).containsExactly(7.7, 8.0);
  }

  @Test
  void savingAndRestoringAnywhereChangesNothingAndUnfinishedEventsAreThoseOfAnEnd() {
    for (int seed = 0; seed < 4; seed++) {
      Script script =
          pausing(700).clock(25, 20, 16).snow(9).insects(30).walk(701, 750, 300, 20, 100);
      Findings whole = script.walk(2000, 2200, 20, 620, 200).run().take();
      Random random = new Random(seed);
      EventTracker tracker = new EventTracker(Script.HOLD_FRAMES);
      List<Event> events = new ArrayList<>();
      List<Sighting> sightings = new ArrayList<>();
      for (Observation frame : script.frames()) {
        tracker.next(frame);
        Findings found = tracker.take();
        events.addAll(found.events());
        sightings.addAll(found.sightings());
        if (random.nextInt(20) == 0) {
          tracker =
              EventTracker.restore(StateFormat.decode(StateFormat.encode(tracker.save()), ""));
        }
      }
      events.addAll(tracker.unfinished());
      assertThat(events).isNotEmpty().isEqualTo(whole.events());
      assertThat(sightings).isEqualTo(whole.sightings());
    }
  }

  @Test
  void theStateStaysSmallThroughAnEndlessPauseAmongTrafficAndNoise() {
    EventTracker tracker = new EventTracker(Integer.MAX_VALUE);
    Random random = new Random(1);
    int ended = 0;
    for (int frame = 0; frame < 30_000; frame++) {
      List<Blob> blobs = new ArrayList<>();
      blobs.add(new Blob(Math.min(300, 5 * frame), 20, 60, 60, 3600));
      if (frame % 200 < 50) {
        blobs.add(new Blob(10 * (frame % 200), 200, 50, 50, 2500));
      }
      for (int speck = 0; speck < (frame % 1000 < 20 ? 200 : 2); speck++) {
        blobs.add(new Blob(random.nextInt(640), 100 + random.nextInt(80), 2, 2, 4));
      }
      Stamp stamp = Stamp.of(frame, frame / 25.0);
      tracker.next(new Observation(stamp, new Picture(640, 360), blobs, Observation.NO_CHANGE));
      ended += tracker.take().events().size();
      if (frame % 1000 == 19) {
        assertThat(StateFormat.encode(tracker.save()).length).isLessThan(500_000);
      }
    }
    assertThat(ended).isGreaterThan(80);
    assertThat(ended + tracker.unfinished().size()).as("passes, and the stop").isEqualTo(151);
  }

  private static List<String> walkOnAClock(IntToDoubleFunction clock) {
    return video(100).walk(20, 80, 20, 620, 200).filmedAt(clock).events();
  }

  private static Script video(int frames) {
    return new Script(frames, 25, 360, 1);
  }

  /** Someone comes in frames 50 to 100 and stands until this frame; another passes at 500. */
  private static Script pausing(int until) {
    return video(2600)
        .walk(50, 100, 20, 300, 100)
        .walk(101, until, 300, 300, 100)
        .walk(500, 560, 20, 620, 280);
  }
}
