package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.isupgw.isup.ApplicationTransport;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;

/**
 * What the charging application has in APP: all of one message, or a part of it.
 *
 * @param addresses present if the sender writes the two address fields of the later editions
 */
public record ApplicationMessage(Optional<Addresses> addresses, Octets content) {
  /** The context of the charging application (163 TR 75.98 3.83). */
  public static final int CHARGING = 3;

  private static final int LONGEST_ADDRESS = 20;

  /** With two addresses and the instructions, an APM then fits a signalling link. */
  private static final int LONGEST_SEGMENT = 200;

  /** Each may be empty. */
  public record Addresses(Octets origin, Octets destination) {}

  /** One without address fields, as 163 TR 75.98 and HIF-004 have it. */
  public static ApplicationMessage of(Octets content) {
    return new ApplicationMessage(Optional.empty(), content);
  }

  /** Reads a first or only segment. No tag of a message is as low as the length of an address. */
  public static ApplicationMessage first(ApplicationTransport app) {
    return addressed(app.information()).orElse(of(app.information()));
  }

  /** With the next segment, which has address fields if the first had. */
  ApplicationMessage followedBy(ApplicationTransport app) {
    Octets more =
        addresses
            .flatMap(any -> addressed(app.information()))
            .map(ApplicationMessage::content)
            .orElse(app.information());
    return new ApplicationMessage(addresses, join(content, more));
  }

  /** The answer to this, in the same form. */
  ApplicationMessage answer(Octets answer) {
    return new ApplicationMessage(
        addresses.map(
            both ->
                new Addresses(/* origin= */ both.destination(), /* destination= */ both.origin())),
        answer);
  }

  /**
   * The APM that holds it, or one for each segment. A far end that cannot read it keeps the call.
   */
  public List<IsupMessage> inApm(boolean asksNotification) {
    List<IsupMessage> all = new ArrayList<>();
    int count = (content.length() + LONGEST_SEGMENT - 1) / LONGEST_SEGMENT;
    Octets head =
        addresses
            .map(both -> join(withLength(both.origin()), withLength(both.destination())))
            .orElse(Octets.EMPTY);
    for (int i = 0; i < count; i++) {
      int from = i * LONGEST_SEGMENT;
      Octets part = slice(content, from, Math.min(from + LONGEST_SEGMENT, content.length()));
      OptionalInt reference = count == 1 ? OptionalInt.empty() : OptionalInt.of(1);
      all.add(
          IsupMessage.of(APM)
              .with(
                  APPLICATION_TRANSPORT,
                  new ApplicationTransport(
                      CHARGING,
                      false,
                      asksNotification,
                      i == 0,
                      count - 1 - i,
                      reference,
                      join(head, part))));
    }
    return all;
  }

  private static Optional<ApplicationMessage> addressed(Octets all) {
    int second = endOfAddress(all, 0);
    int end = second < 0 ? -1 : endOfAddress(all, second);
    if (end < 0) {
      return Optional.empty();
    }
    Addresses both = new Addresses(slice(all, 1, second), slice(all, second + 1, end));
    return Optional.of(new ApplicationMessage(Optional.of(both), slice(all, end, all.length())));
  }

  /** Negative if there is no address field at that place. */
  private static int endOfAddress(Octets all, int at) {
    boolean fits =
        at < all.length() && all.get(at) <= LONGEST_ADDRESS && at + all.get(at) < all.length();
    return fits ? at + 1 + all.get(at) : -1;
  }

  private static Octets withLength(Octets address) {
    return join(Octets.of(address.length()), address);
  }

  private static Octets slice(Octets all, int from, int to) {
    return Octets.copyOf(Arrays.copyOfRange(all.toByteArray(), from, to));
  }

  private static Octets join(Octets first, Octets second) {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(first.toByteArray());
    both.writeBytes(second.toByteArray());
    return Octets.copyOf(both.toByteArray());
  }
}
