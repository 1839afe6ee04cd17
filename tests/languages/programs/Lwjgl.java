// SPDX-License-Identifier: MIT
import org.lwjgl.opengl.*;

/** Leaks a texture through LWJGL. */
public class Lwjgl {
    static void loadIcon() {
        GL11.glBindTexture(GL11.GL_TEXTURE_2D, GL11.glGenTextures());
    }

    public static void main(String[] arguments) throws Exception {
        Display.setDisplayMode(new DisplayMode(8, 8));
        Display.create();
        loadIcon();
        Display.destroy();
    }
}
