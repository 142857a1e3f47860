package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.BOOLEAN;
import static org.isupgw.inap.ops.Types.CALLED;
import static org.isupgw.inap.ops.Types.GENERIC_DIGITS;
import static org.isupgw.inap.ops.Types.GENERIC_NUMBER;
import static org.isupgw.inap.ops.Types.IA5;
import static org.isupgw.inap.ops.Types.INTEGER4;
import static org.isupgw.inap.ops.Types.NULL;
import static org.isupgw.inap.ops.Types.OCTETS;
import static org.isupgw.inap.ops.Types.SHORT_OCTETS;
import static org.isupgw.inap.ops.Types.enumerated;
import static org.isupgw.inap.ops.Types.integer;
import static org.isupgw.inap.ops.Types.listOf;
import static org.isupgw.inap.ops.Types.seconds;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** The arguments of the operations on resources (Q.1218, IN-CS-1-Datatypes). */
final class ResourceArguments {
  /** The standard leaves it to the network. */
  private static final int MOST_MESSAGES = 64;

  private static final int HEX = 16;

  /** The callSegmentID of CS-2. A call has only the initial one. */
  private static final Type<Integer> ONLY_SEGMENT =
      integer(1, 1).failingWith(InapError.UNEXPECTED_DATA_VALUE);

  private ResourceArguments() {}

  /** CollectedInfo; without digits, it asks for IA5 text. */
  private record Wanted(@Nullable CollectedDigits digits) {}

  /** The resource is ours whatever its address, so only the party that is named matters. */
  static Type<ConnectToResource> connectToResource() {
    Sequence<ConnectToResource> s = new Sequence<>();
    var address =
        s.optional(0, "ipRoutingAddress", CALLED, ConnectToResource::address).dispensable();
    s.checked(1, "legID", callingLeg());
    var both = s.optional(2, "both", addressAnd("legID", callingLeg()), connect -> null);
    s.optional(3, "none", NULL, connect -> connect.address() == null ? Boolean.TRUE : null);
    s.extensions(4);
    s.checked(5, "callSegmentID", ONLY_SEGMENT);
    s.checked(6, "ipAddressAndCallSegment", addressAnd("callSegmentID", ONLY_SEGMENT));
    var interactions =
        s.optional(
                30, "serviceInteractionIndicators", OCTETS, ConnectToResource::serviceInteractions)
            .dispensable();
    return s.of(
        f -> {
          Optional<PartyNumber> withLeg = Objects.requireNonNullElse(both.in(f), Optional.empty());
          return new ConnectToResource(withLeg.orElse(address.in(f)), interactions.in(f));
        });
  }

  private static Type<Optional<PartyNumber>> addressAnd(String name, Type<?> party) {
    Sequence<Optional<PartyNumber>> s = new Sequence<>();
    var address = s.optional(0, "ipRoutingAddress", CALLED, any -> any.orElse(null)).dispensable();
    s.checked(1, name, party);
    return s.of(f -> Optional.ofNullable(address.in(f)));
  }

  /** To skip another leg would be to play to the wrong party. */
  private static Type<LegId> callingLeg() {
    return Types.leg(Role.SCF)
        .as(
            leg -> {
              if (leg != LegId.CALLING) {
                throw new Unperformable(
                    InapError.UNKNOWN_LEG_ID,
                    "only the calling party can be connected to a resource");
              }
              return leg;
            },
            leg -> leg);
  }

  static Type<EstablishTemporaryConnection> establishTemporaryConnection() {
    Sequence<EstablishTemporaryConnection> s = new Sequence<>();
    var address =
        s.required(
            0,
            "assistingSSPIPRoutingAddress",
            GENERIC_NUMBER,
            EstablishTemporaryConnection::address);
    var correlation =
        s.optional(1, "correlationID", SHORT_OCTETS, EstablishTemporaryConnection::correlationId);
    s.checked(2, "legID", callingLeg());
    var scf = s.optional(3, "scfID", SHORT_OCTETS, EstablishTemporaryConnection::scfId);
    s.extensions(4);
    s.checked(7, "callSegmentID", ONLY_SEGMENT);
    var interactions =
        s.optional(
                30,
                "serviceInteractionIndicators",
                OCTETS,
                EstablishTemporaryConnection::serviceInteractions)
            .dispensable();
    return s.of(
        f ->
            new EstablishTemporaryConnection(
                address.in(f), correlation.in(f), scf.in(f), interactions.in(f)));
  }

  static Type<AssistRequestInstructions> assistRequestInstructions() {
    Sequence<AssistRequestInstructions> s = new Sequence<>();
    var correlation =
        s.required(0, "correlationID", OCTETS, AssistRequestInstructions::correlationId);
    s.extensions(3);
    return s.of(f -> new AssistRequestInstructions(correlation.in(f)));
  }

  static Type<PlayAnnouncement> playAnnouncement() {
    Sequence<PlayAnnouncement> s = new Sequence<>();
    var information =
        s.required(0, "informationToSend", information(), PlayAnnouncement::information);
    var stay =
        s.defaulted(
            1, "disconnectFromIPForbidden", BOOLEAN, true, PlayAnnouncement::disconnectForbidden);
    var report =
        s.defaulted(
            2, "requestAnnouncementComplete", BOOLEAN, true, PlayAnnouncement::reportCompletion);
    s.extensions(3);
    return s.of(f -> new PlayAnnouncement(information.in(f), stay.in(f), report.in(f)));
  }

  static Type<SpecializedResourceReport> specializedResourceReport() {
    return NULL.as(nothing -> new SpecializedResourceReport(), report -> true);
  }

  static Type<PromptAndCollectUserInformation> promptAndCollect() {
    Type<Wanted> wanted =
        new Choice<Wanted>()
            .or(0, "collectedDigits", collectedDigits(), Wanted::new, Wanted::digits)
            .or(
                1,
                "iA5Information",
                BOOLEAN.failingWith(InapError.UNAVAILABLE_RESOURCE),
                text -> new Wanted(null),
                text -> true);
    Sequence<PromptAndCollectUserInformation> s = new Sequence<>();
    var info = s.required(0, "collectedInfo", wanted, prompt -> new Wanted(prompt.digits()));
    var stay =
        s.defaulted(
            1,
            "disconnectFromIPForbidden",
            BOOLEAN,
            true,
            PromptAndCollectUserInformation::disconnectForbidden);
    var information =
        s.optional(
            2, "informationToSend", information(), PromptAndCollectUserInformation::information);
    s.extensions(3);
    return s.of(
        f ->
            new PromptAndCollectUserInformation(
                info.in(f).digits(), stay.in(f), information.in(f)));
  }

  /** The digitsResponse of ReceivedInformationArg. */
  static Type<DigitsResponse> digitsResponse() {
    return GENERIC_DIGITS.as(
        signals -> new DigitsResponse(GenericDigits.keys(signals)),
        response -> GenericDigits.signals(response.digits()));
  }

  private static Type<CollectedDigits> collectedDigits() {
    Type<String> keys = OCTETS.as(ResourceArguments::readKeys, ResourceArguments::writeKeys);
    Sequence<CollectedDigits> s = new Sequence<>();
    var least = s.defaulted(0, "minimumNbOfDigits", integer(1, 127), 1, CollectedDigits::minimum);
    var most = s.required(1, "maximumNbOfDigits", integer(1, 127), CollectedDigits::maximum);
    var end = s.optional(2, "endOfReplyDigit", keys, CollectedDigits::endOfReply);
    var cancel = s.optional(3, "cancelDigit", keys, CollectedDigits::cancel);
    var start = s.optional(4, "startDigit", keys, CollectedDigits::start);
    var first =
        s.optional(5, "firstDigitTimeOut", seconds(1, 127), CollectedDigits::firstDigitTimeout);
    var next =
        s.optional(6, "interDigitTimeOut", seconds(1, 127), CollectedDigits::interDigitTimeout);
    var onError =
        s.defaulted(
                7,
                "errorTreatment",
                enumerated(CollectedDigits.ErrorTreatment.values()),
                CollectedDigits.ErrorTreatment.REPORT_ERROR,
                CollectedDigits::errorTreatment)
            .dispensable();
    var interruptible =
        s.defaulted(8, "interruptableAnnInd", BOOLEAN, true, CollectedDigits::interruptible);
    var voice =
        s.defaulted(9, "voiceInformation", BOOLEAN, false, CollectedDigits::voiceInformation);
    var back = s.defaulted(10, "voiceBack", BOOLEAN, false, CollectedDigits::voiceBack);
    return s.of(
        f ->
            new CollectedDigits(
                least.in(f),
                most.in(f),
                end.in(f),
                cancel.in(f),
                start.in(f),
                first.in(f),
                next.in(f),
                onError.in(f),
                interruptible.in(f),
                voice.in(f),
                back.in(f)));
  }

  /** One key to an octet, in its low half. */
  private static String readKeys(Octets octets) throws BerException {
    if (octets.isEmpty() || octets.length() > 2) {
      throw new BerException("there are not one or two digits");
    }
    StringBuilder signals = new StringBuilder();
    for (int i = 0; i < octets.length(); i++) {
      signals.append(HexFormat.of().withUpperCase().toLowHexDigit(octets.get(i)));
    }
    return GenericDigits.keys(signals.toString());
  }

  private static Octets writeKeys(String keys) {
    return Octets.of(
        GenericDigits.signals(keys).chars().map(signal -> Character.digit(signal, HEX)).toArray());
  }

  static Type<InformationToSend> information() {
    return new Choice<InformationToSend>()
        .or(0, "inbandInfo", inband(), InformationToSend.Inband.class)
        .or(1, "tone", tone(), InformationToSend.Tone.class)
        .or(
            2,
            "displayInformation",
            IA5.as(InformationToSend.Display::new, InformationToSend.Display::text),
            InformationToSend.Display.class);
  }

  private static Type<InformationToSend.Inband> inband() {
    Sequence<InformationToSend.Inband> s = new Sequence<>();
    var message = s.required(0, "messageID", messageId(), InformationToSend.Inband::message);
    var times =
        s.optional(
            1, "numberOfRepetitions", integer(1, 127), InformationToSend.Inband::repetitions);
    var duration = s.optional(2, "duration", seconds(0, 32767), InformationToSend.Inband::duration);
    var interval = s.optional(3, "interval", seconds(0, 32767), InformationToSend.Inband::interval);
    return s.of(
        f ->
            new InformationToSend.Inband(
                message.in(f), times.in(f), duration.in(f), interval.in(f)));
  }

  private static Type<InformationToSend.Tone> tone() {
    Sequence<InformationToSend.Tone> s = new Sequence<>();
    var id = s.required(0, "toneID", INTEGER4, InformationToSend.Tone::id);
    var duration =
        s.optional(1, "duration", seconds(0, Integer.MAX_VALUE), InformationToSend.Tone::duration);
    return s.of(f -> new InformationToSend.Tone(id.in(f), duration.in(f)));
  }

  private static Type<MessageId> messageId() {
    Type<MessageId.Elementary> several =
        listOf("elementaryMessageID", Tag.INTEGER, INTEGER4, 1, MOST_MESSAGES)
            .as(MessageId.Elementary::new, MessageId.Elementary::ids);
    return new Choice<MessageId>()
        .or(
            0,
            "elementaryMessageID",
            INTEGER4,
            id -> new MessageId.Elementary(List.of(id)),
            id ->
                id instanceof MessageId.Elementary one && one.ids().size() == 1
                    ? one.ids().get(0)
                    : null)
        .or(1, "text", text().failingWith(InapError.UNAVAILABLE_RESOURCE), MessageId.Text.class)
        .or(29, "elementaryMessageIDs", several, MessageId.Elementary.class)
        .or(
            30,
            "variableMessage",
            variableMessage().failingWith(InapError.UNAVAILABLE_RESOURCE),
            MessageId.Variable.class);
  }

  private static Type<MessageId.Text> text() {
    Sequence<MessageId.Text> s = new Sequence<>();
    var content = s.required(0, "messageContent", IA5, MessageId.Text::content);
    var attributes = s.optional(1, "attributes", OCTETS, MessageId.Text::attributes);
    return s.of(f -> new MessageId.Text(content.in(f), attributes.in(f)));
  }

  private static Type<MessageId.Variable> variableMessage() {
    Sequence<MessageId.Variable> s = new Sequence<>();
    var id = s.required(0, "elementaryMessageID", INTEGER4, MessageId.Variable::id);
    var parts = s.required(1, "variableParts", new VariableParts(), MessageId.Variable::parts);
    return s.of(f -> new MessageId.Variable(id.in(f), parts.in(f)));
  }

  /** A SEQUENCE OF an untagged CHOICE, whose tags count from 0. */
  private static final class VariableParts implements Type<List<MessageId.Part>> {
    private static final List<MessageId.PartKind> KINDS = List.of(MessageId.PartKind.values());
    private static final int MOST = 5;

    @Override
    public List<MessageId.Part> read(Tlv element) throws BerException {
      List<MessageId.Part> parts = new ArrayList<>();
      for (Tlv part : element.children()) {
        if (!part.tag().isContext() || part.tag().number() >= KINDS.size()) {
          throw new BerException(part.tag() + " is no known alternative");
        }
        parts.add(new MessageId.Part(KINDS.get(part.tag().number()), part.octets()));
      }
      if (parts.isEmpty() || parts.size() > MOST) {
        throw new BerException("the list does not have 1 to " + MOST + " items");
      }
      return parts;
    }

    @Override
    public Tlv write(Tag tag, List<MessageId.Part> parts) {
      return Tlv.constructed(
          tag,
          parts.stream()
              .map(part -> Tlv.of(Tag.context(KINDS.indexOf(part.kind())), part.content()))
              .toList());
    }

    @Override
    public Shown show(String name, Tlv element) throws BerException {
      return Shown.group(
          name,
          read(element).stream()
              .map(part -> Shown.text(part.kind().name().toLowerCase(Locale.ROOT), part.content()))
              .toList());
    }
  }
}
