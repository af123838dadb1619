"""The dialogue about a drawing or a picture, in the upload panel and on the Floor tab."""
