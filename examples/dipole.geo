// A strip dipole along z, 150 mm long and 4 mm wide, with a feed gap of 4 mm. In mm.
SetFactory("OpenCASCADE");
length = 150; width = 4; gap = 4;
Sphere(1) = {0, 0, 0, 250};
Sphere(2) = {0, 0, 0, 110};
Rectangle(101) = {-width/2, -length/2, 0, width, (length - gap)/2};
Rectangle(102) = {-width/2, gap/2, 0, width, (length - gap)/2};
Rectangle(103) = {-width/2, -gap/2, 0, width, gap};
Rotate {{1, 0, 0}, {0, 0, 0}, Pi/2} { Surface{101:103}; }
BooleanFragments{ Volume{1, 2}; Surface{101:103}; Delete; }{}

e = 0.01;
strip[] = Surface In BoundingBox{-width, -e, -length, width, e, length};
feed[] = Surface In BoundingBox{-width, -e, -gap/2 - e, width, e, gap/2 + e};
arms[] = strip[]; arms[] -= feed[];
around[] = Surface In BoundingBox{-120, -120, -120, 120, 120, 120}; around[] -= strip[];
Physical Volume("air") = Volume{:};
Physical Surface("arms") = {arms[]};
Physical Surface("feed") = {feed[]};
Physical Surface("around") = {around[]};

// At the strip's edges the elements are as large as it is wide.
Field[1] = Distance; Field[1].CurvesList = {Abs(Boundary{ Surface{strip[]}; })};
Field[1].NumPointsPerCurve = 40;
Field[2] = MathEval; Field[2].F = "Min(4 + 0.9 * F1, 80)";
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
