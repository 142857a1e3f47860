package org.isupgw.isup;

import static org.isupgw.isup.Span.bits;

import java.util.List;
import java.util.function.Consumer;

/** Lists the octets that extend a bearer's layer 1 protocol (Q.767 C.3.36 k, octets 3a to 3d). */
final class RateAdaption {
  private static final Figure<Void> V110 = figure(RateAdaption::v110);
  private static final Figure<Void> V120 = figure(RateAdaption::v120);

  private RateAdaption() {}

  static List<FieldValue> fields(BearerCapability.Layer1 protocol, Octets extension) {
    return (protocol.equals(BearerCapability.Layer1.V120) ? V120 : V110).describe(extension);
  }

  private static Figure<Void> figure(Consumer<Figure<Void>> octet3b) {
    Figure<Void> figure = new Figure<>("80808080", 0);
    figure.flag("asynchronous", bits(1, 7, 7));
    figure.flag("inBandNegotiation", bits(1, 6, 6));
    figure.number(
        "userRate",
        bits(1, 5, 1),
        Meanings.table(
            "0 given by the E bits",
            "1 600 bit/s",
            "2 1200 bit/s",
            "3 2400 bit/s",
            "4 3600 bit/s",
            "5 4800 bit/s",
            "6 7200 bit/s",
            "7 8 kbit/s",
            "8 9600 bit/s",
            "9 14.4 kbit/s",
            "10 16 kbit/s",
            "11 19.2 kbit/s",
            "12 32 kbit/s",
            "14 48 kbit/s",
            "15 56 kbit/s",
            "21 134.5 bit/s",
            "22 100 bit/s",
            "23 75/1200 bit/s",
            "24 1200/75 bit/s",
            "25 50 bit/s",
            "26 75 bit/s",
            "27 110 bit/s",
            "28 150 bit/s",
            "29 200 bit/s",
            "30 300 bit/s",
            "31 12 kbit/s"));
    octet3b.accept(figure);
    figure.number(
        "stopBits",
        bits(3, 7, 6),
        Meanings.table("0 not used", "1 1 bit", "2 1.5 bits", "3 2 bits"));
    figure.number(
        "dataBits",
        bits(3, 5, 4),
        Meanings.table("0 not used", "1 5 bits", "2 7 bits", "3 8 bits"));
    figure.number(
        "parity",
        bits(3, 3, 1),
        Meanings.table("0 odd", "2 even", "3 none", "4 forced to 0", "5 forced to 1"));
    figure.flag("fullDuplex", bits(4, 7, 7));
    figure.number("modemType", bits(4, 6, 1));
    return figure;
  }

  private static void v110(Figure<Void> figure) {
    figure.number(
        "intermediateRate",
        bits(2, 7, 6),
        Meanings.table("0 not used", "1 8 kbit/s", "2 16 kbit/s", "3 32 kbit/s"));
    figure.flag("independentClockOnTransmit", bits(2, 5, 5));
    figure.flag("independentClockOnReceive", bits(2, 4, 4));
    figure.flag("flowControlOnTransmit", bits(2, 3, 3));
    figure.flag("flowControlOnReceive", bits(2, 2, 2));
  }

  private static void v120(Figure<Void> figure) {
    figure.flag("header", bits(2, 7, 7));
    figure.flag("multipleFrames", bits(2, 6, 6));
    figure.flag("protocolSensitive", bits(2, 5, 5));
    figure.flag("linkNegotiation", bits(2, 4, 4));
    figure.flag("assignor", bits(2, 3, 3));
    figure.flag("negotiationOnLinkZero", bits(2, 2, 2));
  }
}
