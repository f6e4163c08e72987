#:property PublishAot=false
// Usage: PHOTO RESULT X,Y,W,H... Fails unless RESULT is what OpenCV makes of the whole photo with those boxes masked.
using OpenCvSharp;

using Mat photo = Cv2.ImRead(args[0]), result = Cv2.ImRead(args[1]), own = new();
using Mat mask = Mat.Zeros(photo.Size(), MatType.CV_8UC1);
foreach (int[] box in args[2..].Select(text => text.Split(',').Select(int.Parse).ToArray()))
{
    Cv2.Rectangle(mask, new Rect(box[0], box[1], box[2], box[3]), Scalar.White, thickness: -1);
}

Cv2.Inpaint(photo, mask, own, 3, InpaintTypes.Telea);
double changed = Cv2.Norm(own, photo, NormTypes.INF), differs = Cv2.Norm(own, result, NormTypes.INF);
Console.WriteLine($"OpenCV changes the photo by up to {changed} levels, and differs from the stage by {differs}.");
return changed > 0 && differs == 0 ? 0 : 1;
