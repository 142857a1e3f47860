package org.isupgw.isup;

/** The event information of a CPG (Q.767 C.3.18). */
public final class EventInformation {
  private static final Figure<EventInformation> FIGURE = new Figure<>("00");

  public static final Field<EventInformation, Event> EVENT =
      FIGURE.coded("event", Span.letters("GFEDCBA"), Event::new, Event::value);
  public static final Field<EventInformation, Boolean> PRESENTATION_RESTRICTED =
      FIGURE.flag("presentationRestricted", "H");
  public static final Indicators<EventInformation> EMPTY = FIGURE.empty();

  /** What happened. */
  public record Event(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Event ALERTING = named(1, "alerting");
    public static final Event PROGRESS = named(2, "progress");
    public static final Event IN_BAND_INFORMATION = named(3, "in-band information");
    public static final Event FORWARDED_ON_BUSY = named(4, "forwarded on busy");
    public static final Event FORWARDED_ON_NO_REPLY = named(5, "forwarded on no reply");
    public static final Event FORWARDED_UNCONDITIONAL = named(6, "forwarded unconditional");

    public Event {
      Check.range("an event", value, 0x7F);
    }

    private static Event named(int value, String meaning) {
      return new Event(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  /** The event, with its presentation not restricted. */
  public static Indicators<EventInformation> of(Event event) {
    return EMPTY.with(EVENT, event);
  }

  private EventInformation() {}
}
