// SPDX-License-Identifier: MIT
import com.jogamp.opengl.*;

/** Leaks a texture through JOGL. */
public class Jogl {
    static void loadIcon(GL gl) {
        int[] names = new int[1];

        gl.glGenTextures(1, names, 0);
        gl.glBindTexture(GL.GL_TEXTURE_2D, names[0]);
    }

    public static void main(String[] arguments) {
        GLProfile profile = GLProfile.get(GLProfile.GLES2);
        GLAutoDrawable drawable = GLDrawableFactory.getFactory(profile)
            .createOffscreenAutoDrawable(null, new GLCapabilities(profile), null, 8, 8);

        drawable.display();
        drawable.getContext().makeCurrent();
        loadIcon(drawable.getGL());
        drawable.destroy();
    }
}
