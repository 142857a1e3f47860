package org.isupgw.capture;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.isupgw.sigtran.Msu;

/** Collects what the layers find, under the number and time of the frame that is being read. */
final class Findings {
  /** Where in the capture some octets were. */
  record Place(long frame, Instant time) {}

  private final Set<Integer> services;
  private List<Finding> found = new ArrayList<>();
  private Place place = new Place(0, Instant.EPOCH);
  private boolean cut;

  /** Takes the messages of these MTP users. */
  Findings(Set<Integer> services) {
    this.services = services;
  }

  boolean wants(int service) {
    return services.contains(service);
  }

  void start(Frame frame) {
    place = new Place(frame.number(), frame.time());
    cut = frame.cut();
  }

  Place place() {
    return place;
  }

  /** Reads octets that were held back as part of the frame that they came in. */
  void at(Place earlier, Runnable reading) {
    Place current = place;
    place = earlier;
    reading.run();
    place = current;
  }

  /** Reads one unit, so that a length in it that points outside it costs no other unit. */
  void within(String unit, Runnable reading) {
    try {
      reading.run();
    } catch (IndexOutOfBoundsException e) {
      tooShort(unit);
    }
  }

  void message(Msu msu) {
    found.add(
        msu.serviceIndicator() == Msu.ISUP
            ? new CapturedIsup(place.frame(), place.time(), msu)
            : new Finding.Sccp(place.frame(), place.time(), msu));
  }

  void sip(byte[] message) {
    found.add(new Finding.Sip(place.frame(), place.time(), message));
  }

  void tooShort(String unit) {
    unreadable(
        cut
            ? "the capture's snapshot length cut the " + unit + " short"
            : "a length in the " + unit + " does not fit");
  }

  void unreadable(String reason) {
    found.add(new Finding.Unreadable(place.frame(), reason));
  }

  /** What was found since the last call. */
  List<Finding> take() {
    List<Finding> taken = found;
    found = new ArrayList<>();
    return taken;
  }
}
