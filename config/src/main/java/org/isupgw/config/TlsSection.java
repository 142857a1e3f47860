package org.isupgw.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads {@code sip.tls} or {@code console.tls}, and its PEM files (RFC 7468). */
final class TlsSection {
  private static final int LARGEST_FILE = 4 << 20;

  /** For each kind of key, a signature by which to try it. */
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private final Path baseDir;
  private final Inputs inputs;

  TlsSection(Path baseDir, Inputs inputs) {
    this.inputs = inputs;
    this.baseDir = baseDir;
  }

  Optional<TlsConfig> read(Section tls) {
    Optional<TlsConfig> identity = identity(tls);
    List<X509Certificate> authorities = tls.optional("ca").or(List.of(), this::certificates);
    boolean mutual = tls.optional("mutual").or(false, Parsers::flag);
    return identity.map(own -> new TlsConfig(own.chain(), own.key(), authorities, mutual));
  }

  /** Only our certificate and its key. */
  Optional<TlsConfig> identity(Section tls) {
    Value certificate = tls.required("certificate", "gw.crt");
    Value keyValue = tls.required("key", "gw.key");
    Optional<List<X509Certificate>> chain = certificate.as(this::certificates);
    if (chain.isEmpty()) {
      return Optional.empty();
    }
    X509Certificate own = chain.get().get(0);
    warnIfOutOfDate(own, certificate);
    return keyValue
        .as(file -> key(file, own))
        .map(key -> new TlsConfig(chain.get(), key, List.of(), false));
  }

  /** No error, since the trunks without TLS should still start. */
  private static void warnIfOutOfDate(X509Certificate own, Value value) {
    try {
      own.checkValidity();
    } catch (CertificateException e) {
      String dates = own.getNotBefore().toInstant() + " to " + own.getNotAfter().toInstant();
      value.place().warn("it is valid only from " + dates, "renew it, or peers will refuse it");
    }
  }

  private List<X509Certificate> certificates(String file) throws BadValue {
    List<X509Certificate> found = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : blocks(text(file), "CERTIFICATE")) {
        found.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException | IllegalArgumentException e) {
      throw new BadValue(BadValue.quote(file) + " holds a damaged certificate", "copy it anew");
    }
    if (found.isEmpty()) {
      throw new BadValue(
          BadValue.quote(file) + " holds no certificate",
          "give a PEM file, with BEGIN CERTIFICATE and END CERTIFICATE lines");
    }
    return found;
  }

  private PrivateKey key(String file, X509Certificate own) throws BadValue {
    String kind = own.getPublicKey().getAlgorithm();
    String signature = SIGNATURES.get(kind);
    if (signature == null) {
      throw new BadValue("the certificate is for a key of type " + kind, "use RSA, EC or EdDSA");
    }
    BadValue wrongKey =
        new BadValue(
            BadValue.quote(file) + " is not the key of the first certificate in that file",
            "give the matching key, and put our own certificate before its issuers'");
    try {
      PrivateKey key =
          KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(pkcs8(file)));
      Signature trial = Signature.getInstance(signature);
      trial.initSign(key);
      trial.update(own.getSignature());
      byte[] signed = trial.sign();
      trial.initVerify(own.getPublicKey());
      trial.update(own.getSignature());
      if (trial.verify(signed)) {
        return key;
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw wrongKey;
    }
    throw wrongKey;
  }

  private byte[] pkcs8(String file) throws BadValue {
    String text = text(file);
    List<byte[]> keys = blocks(text, "PRIVATE KEY");
    if (!keys.isEmpty()) {
      return keys.get(0);
    }
    if (text.contains(" PRIVATE KEY-----")) {
      throw new BadValue(
          BadValue.quote(file) + " is encrypted, or not in PKCS #8 form",
          "convert it with: openssl pkey -in OLD -out NEW");
    }
    throw new BadValue(
        BadValue.quote(file) + " holds no private key", "give a PEM file with BEGIN PRIVATE KEY");
  }

  private static List<byte[]> blocks(String text, String label) {
    return Pattern.compile("-----BEGIN " + label + "-----([^-]*+)")
        .matcher(text)
        .results()
        .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
        .toList();
  }

  private String text(String file) throws BadValue {
    String quoted = BadValue.quote(file);
    try (InputStream in = inputs.open(baseDir.resolve(file))) {
      byte[] octets = in.readNBytes(LARGEST_FILE + 1);
      if (octets.length > LARGEST_FILE) {
        throw new BadValue(quoted + " is larger than 4 MiB", "give a PEM file");
      }
      return new String(octets, ISO_8859_1);
    } catch (NoSuchFileException | InvalidPathException e) {
      throw new BadValue("there is no file " + quoted, "give its path from " + baseDir);
    } catch (AccessDeniedException e) {
      throw new BadValue(quoted + " may not be read", "let the gateway's user read it");
    } catch (IOException e) {
      throw new BadValue(quoted + " cannot be read: " + e.getMessage(), "give a PEM file");
    }
  }
}
