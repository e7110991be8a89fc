package dev.shardsort.worker.security;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes a cluster's certificate. The only class that needs Bouncy Castle. */
final class CertificateGenerator {
  /** Nothing renews the certificate, and a cluster that stops on a date would help nobody. */
  private static final Duration LIFETIME = Duration.ofDays(30 * 365);

  /** Another machine's clock may be behind. */
  private static final Duration BACKDATING = Duration.ofDays(2);

  private static final int PEM_LINE_LENGTH = 64;

  private CertificateGenerator() {}

  static Credentials generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      X500Name name = new X500Name("CN=shardsort");
      Instant now = Instant.now();
      // Nodes and clients know the certificate itself; these names are for tools such as curl.
      GeneralName[] hosts = {
        new GeneralName(GeneralName.dNSName, "shardsort"),
        new GeneralName(GeneralName.dNSName, "localhost")
      };
      byte[] certificate =
          new JcaX509v3CertificateBuilder(
                  name,
                  new BigInteger(Long.SIZE, new SecureRandom()).add(BigInteger.ONE),
                  Date.from(now.minus(BACKDATING)),
                  Date.from(now.plus(LIFETIME)),
                  name,
                  keys.getPublic())
              .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(hosts))
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
              .getEncoded();
      return new Credentials(
          pem("CERTIFICATE", certificate), pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException("cannot make a certificate", e);
    }
  }

  private static String pem(String label, byte[] bytes) {
    String text = Base64.getMimeEncoder(PEM_LINE_LENGTH, new byte[] {'\n'}).encodeToString(bytes);
    return "-----BEGIN " + label + "-----\n" + text + "\n-----END " + label + "-----\n";
  }
}
