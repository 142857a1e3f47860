package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The application transport parameter, APP (163 TR 75.98, 3.83): one segment of an application's
 * data.
 *
 * @param context which application the data is for
 * @param releaseCall whether a node that does not serve that application shall release the call
 * @param sendNotification whether such a node shall say so
 * @param newSequence false for each segment after the first
 * @param segmentsToFollow 0 in the final segment
 * @param localReference ties the segments of one sequence together
 * @param information all that follows, with the address fields that later contexts put first
 */
public record ApplicationTransport(
    int context,
    boolean releaseCall,
    boolean sendNotification,
    boolean newSequence,
    int segmentsToFollow,
    OptionalInt localReference,
    Octets information) {
  private static final Meanings CONTEXTS =
      Meanings.table(
          "0 unidentified context and error handling",
          "1 PSS1",
          "3 charging",
          "4 generic addressing and transport",
          "5 bearer association transport",
          "6 enhanced error handling",
          "98 Centrex");

  static final Format<ApplicationTransport> FORMAT =
      new Format<>(
          Format.NO_FIGURE,
          ApplicationTransport::read,
          ApplicationTransport::write,
          ApplicationTransport::fields);

  public ApplicationTransport {
    Check.range("an application context", context, Extended.MAX);
    Check.range("the number of segments to follow", segmentsToFollow, 0x3F);
    Check.range("a segmentation local reference", localReference.orElse(0), 0x7F);
  }

  private static @Nullable ApplicationTransport read(Octets octets) {
    int instructions = Extended.end(octets, 0);
    int segmentation = instructions < 0 ? -1 : octets.endOfGroup(instructions);
    if (segmentation < 0 || segmentation == octets.length()) {
      return null;
    }
    boolean referenced = octets.get(segmentation) < 0x80;
    int information = segmentation + (referenced ? 2 : 1);
    if (information > octets.length()) {
      return null;
    }
    return new ApplicationTransport(
        Extended.read(octets, 0),
        (octets.get(instructions) & 0x01) != 0,
        (octets.get(instructions) & 0x02) != 0,
        (octets.get(segmentation) & 0x40) != 0,
        octets.get(segmentation) & 0x3F,
        referenced ? OptionalInt.of(octets.get(segmentation + 1) & 0x7F) : OptionalInt.empty(),
        octets.from(information));
  }

  private Octets write() {
    int instructions = 0x80 | (sendNotification ? 0x02 : 0) | (releaseCall ? 0x01 : 0);
    int segmentation = (newSequence ? 0x40 : 0) | segmentsToFollow;
    Octets header =
        localReference.isPresent()
            ? Octets.of(instructions, segmentation, 0x80 | localReference.getAsInt())
            : Octets.of(instructions, 0x80 | segmentation);
    return Extended.write(context).concat(header).concat(information);
  }

  private List<FieldValue> fields() {
    List<FieldValue> fields = new ArrayList<>();
    fields.add(FieldValue.of("context", context, CONTEXTS.apply(context)));
    fields.add(FieldValue.flag("releaseCall", releaseCall));
    fields.add(FieldValue.flag("sendNotification", sendNotification));
    fields.add(FieldValue.flag("newSequence", newSequence));
    fields.add(FieldValue.of("segmentsToFollow", segmentsToFollow, ""));
    localReference.ifPresent(
        reference -> fields.add(FieldValue.of("localReference", reference, "")));
    fields.addAll(FieldValue.unlessEmpty("information", information));
    return fields;
  }
}
